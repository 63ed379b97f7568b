from fractions import Fraction
from textwrap import indent

import pytest

import oske
from oske.proofkit import lower_bound, theorem
from oske.proving.claims import stated_in

pytestmark = pytest.mark.usefixtures("shared_answers")


@pytest.fixture
def changed_example(checkout, tmp_path):
    def write(old, new):
        source = (checkout / "examples" / "saves_room.py").read_text("utf-8")
        assert old in source
        (tmp_path / "mine.py").write_text(source.replace(old, new), "utf-8")
        return tmp_path / "mine.py"

    return write


@pytest.mark.slow
def test_the_example_is_proved_and_runs(checkout):
    path = checkout / "examples" / "saves_room.py"
    [claim] = oske.prove(path)
    assert (claim.id, claim.status, claim.items) == ("saves-room", "proved", "any")
    assert "1/(1/2 - 2*δ)" in claim.statement
    outcome = oske.run([0.1, 0.3, 0.7], [0.1, 0.3, 0.8], delta=0.1, algorithm=f"{path}:SavesRoom")
    assert (outcome.packed, outcome.gain) == ([0, 2], Fraction(9, 10))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "clause"),
    [
        ("plan.largest.high if", "plan.largest.estimate if", "room is saved"),
        ("- 2 * delta", "- delta", "all or enough"),
        ("estimate >= item.estimate", "estimate <= item.estimate", "none is larger"),
    ],
)
def test_a_wrong_variant_is_refuted_with_its_clause(checkout, tmp_path, old, new, clause):
    for name in "saves_room.py", "saves_room_explained.py":
        source = (checkout / "examples" / name).read_text("utf-8")
        (tmp_path / name).write_text(source.replace(old, new), "utf-8")
    [claim] = oske.prove(tmp_path / "saves_room_explained.py")
    assert claim.status == "refuted"
    assert any(clause in failure.reason and failure.values for failure in claim.failures)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("fits(load + saved, size)", "load + saved + size <= 0.9", r"mine.py, line \d+\).*float"),
        ("fits(load + saved, size)", "fits(lode, size)", r"mine.py, line \d+\).*lode"),
        ("fits(load + saved, size)", "__import__('sys').exit(0)", "exit"),
        ("def begin(target: Real) -> Plan:", "def begin(target) -> list:", "declare each field"),
        ('"saves-room"', '"theorem-8"', "must be new"),
        ('"saves-room"', '"../elsewhere"', "only letters"),
        ("SavesRoom = theorem(", "SavesRoom = print(dict) or (lambda *a, **k: 0)(", "no theorem"),
    ],
)
def test_a_file_that_cannot_be_proved_gets_a_clear_error(changed_example, old, new, message):
    with pytest.raises(oske.OskeError, match=message):
        oske.prove(changed_example(old, new))


def test_a_share_that_turns_negative_is_refuted(changed_example):
    [claim] = oske.prove(changed_example('delta_below="1/4",', ""))
    assert 'the clause "the share is not negative" fails' in [f.reason for f in claim.failures]


@pytest.mark.slow
def test_a_share_with_cases_is_put_into_words(changed_example):
    [claim] = oske.prove(changed_example("delta: Fraction", "delta: 0 if delta == 0 else Fraction"))
    assert claim.status == "proved"
    assert claim.statement == "saves-room has ratio at most 1/(0 if δ == 0 else 1/2 - 2*δ)."


WITH_REMOVAL = """
from fractions import Fraction
from typing import NamedTuple
from oske.proofkit import Order, theorem

T = Fraction({share})

class Plan(NamedTuple):
    pass

def begin(target) -> Plan:
    return Plan()

def decide(plan, shelf, position, size):
{body}

Mine = theorem(
    "mine", begin=begin, scan=lambda plan, item: plan, decide=decide, share=lambda delta: T,
    removal=True, invariant={{"mine": lambda s: {invariant}}},
)
"""


@pytest.mark.parametrize(
    ("share", "body", "invariant", "sizes", "gain"),
    [
        pytest.param(
            "1, 3",
            "if shelf.load >= T: return Order(False)\n"
            "if size + shelf.kept / 2 >= T: return Order(True, drop_fillers=True)\n"
            "return Order(size < T, as_filler=True)",
            "s.largest_filler <= T and (s.load >= T or (s.shelf.kept == 0 and s.load >= s.rival))",
            ["1/3"],
            "1/3",
            id="half of an empty pile is no float",
        ),
        pytest.param(
            "1, 2",
            "return Order(True, size < T, drop_fillers=size >= T, drop_kept=size >= T)",
            "s.largest_filler <= T and (s.load >= T or s.load >= s.rival)",
            ["0.7", "0.4"],
            "0.7",
            id="the new filler itself can be evicted",
        ),
        pytest.param(
            "1, 2",
            "if shelf.kept >= T: return Order(False)\nreturn Order(True, drop_kept=size >= T)",
            "s.shelf.fillers == 0 and (s.load >= T or s.load >= s.rival)",
            ["0.2", "0.9"],
            "0.9",
            id="there need be no eviction",
        ),
    ],
)
def test_a_proved_algorithm_with_removal_runs_as_proved(
    tmp_path, share, body, invariant, sizes, gain
):
    path = tmp_path / "mine.py"
    path.write_text(
        WITH_REMOVAL.format(share=share, body=indent(body, "    "), invariant=invariant)
    )
    assert oske.prove(path)[0].status == "proved"
    outcome = oske.run(sizes, sizes, delta=0, algorithm=f"{path}:Mine", removal=True)
    assert outcome.gain == Fraction(gain)


def test_each_file_is_proved_with_the_modules_beside_it(tmp_path):
    for name, share in ("right", "1/2"), ("wrong", "3/4"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "beside.py").write_text(
            "from oske.proofkit import fits, theorem\n"
            f"Greedy = theorem('{name}', share='{share}',\n"
            "    assume=lambda item, size: 2 * size <= 1,\n"
            "    decide=lambda plan, load, position, size: fits(load, size))\n"
        )
        (tmp_path / name / "claim.py").write_text("from beside import Greedy")
    claims = oske.prove(tmp_path / "right" / "claim.py", tmp_path / "wrong" / "claim.py")
    assert [(claim.id, claim.status) for claim in claims] == [
        ("right", "proved"),
        ("wrong", "refuted"),
    ]


def test_every_theorem_of_a_file_is_judged_whether_or_not_a_name_holds_it(tmp_path):
    (tmp_path / "beside.py").write_text(
        "from oske.proofkit import theorem\n"
        "def state(id): return theorem(id, decide=lambda *_: False, share=1)\n"
        "state('its-own')\nNamed = state('imported')\n"
    )
    (path := tmp_path / "mine.py").write_text(
        "from beside import Named, state\nT = state('first')\nT = state('second')\n"
        "[state(id) for id in ('a', 'b')]\n"
    )
    assert [each.stated.id for each in stated_in(str(path))] == [
        "first",
        "second",
        "a",
        "b",
        "imported",
    ]


def test_an_empty_file_says_what_to_write(tmp_path):
    (path := tmp_path / "empty.py").touch()
    with pytest.raises(oske.InputError, match=r"empty.py, line 1: .*proofkit.theorem"):
        oske.prove(path)


def greedy(plan, load, position, size):
    return load + size <= 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"decide": None}, "exactly one of"),
        ({"best_of": [greedy]}, "exactly one of"),
        ({"decide": None, "best_of": []}, "at least one"),
        ({"decide": None, "random": [greedy]}, "must list pairs"),
        ({"decide": None, "random": [("1/2", greedy)]}, "add up to 1, not 1/2"),
        ({"decide": None, "random": [(2, greedy), (-1, greedy)]}, "above 0"),
        ({"delta": "0.1", "delta_below": "0.2"}, "either delta"),
        ({"parameters": {"delta": (0, 1)}}, "cannot be named 'delta'"),
        ({"parameters": {"beta": 1}}, "must be a pair"),
        ({"invariant": [greedy]}, "must name its predicates"),
        ({"capacity": lambda gamma: 1}, "capacity is called with .*gamma"),
        ({"share": "half"}, "not a finite number"),
    ],
)
def test_a_statement_that_makes_no_sense_is_bad_input(arguments, message):
    with pytest.raises(oske.InputError, match=message):
        theorem("mine", **{"decide": greedy, "share": 1, **arguments})


def test_a_long_game_needs_its_packings_and_invariant():
    with pytest.raises(oske.InputError, match="needs packings= and invariant="):
        lower_bound("mine", share=0, items=7, estimate=lambda _: 0, reveal=lambda *_: 0)


def test_an_adversary_plays_the_sizes_that_were_checked(tmp_path):
    """On the int 0, the division would give a float just below 1/3."""
    (path := tmp_path / "mine.py").write_text(
        "from fractions import Fraction\n"
        "from oske.proofkit import lower_bound\n"
        "def reveal(position, load, epsilon):\n"
        "    return int(load > 0 or (1 - load) / 3 >= Fraction(1, 3)) if position else epsilon\n"
        "lower_bound('mine', items=2, delta=0, share=0, reveal=reveal,\n"
        "    estimate=lambda position, epsilon: 1 if position else epsilon)\n"
    )
    assert oske.prove(path)[0].status == "refuted"


def test_an_assumption_is_asked_about_a_fraction(tmp_path):
    (path := tmp_path / "mine.py").write_text(
        "from fractions import Fraction\n"
        "from oske.proofkit import lower_bound\n"
        "lower_bound('mine', items=2, delta=1, share=0, estimate=lambda position: 0,\n"
        "    reveal=lambda position, load, epsilon: int(load > 0) if position else epsilon,\n"
        "    assume=lambda item, size: size / 3 < Fraction(1, 3))\n"
    )
    assert oske.prove(path)[0].status == "refuted"


@pytest.mark.parametrize("name", ["δ", "size"])
def test_a_parameter_cannot_take_a_name_of_the_statement(name):
    with pytest.raises(oske.InputError, match="cannot be named"):
        theorem("mine", decide=min, share="1/2", parameters={name: (0, 1)})


def test_an_order_of_the_users_own_class_runs():
    class Keep:
        pack, as_filler, drop_fillers, drop_kept = True, False, False, False

    class Fill(Keep):
        as_filler = True

    def decide(plan, shelf, position, size):
        return Fill() if position else Keep()

    mine = theorem("mine", decide=decide, share="1/2", removal=True)
    assert oske.run([0.6, 0.6], [0.6, 0.6], 0, algorithm=mine, removal=True).packed == [0]
