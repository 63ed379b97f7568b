"""Each example is proved, and its false twin, which differs in one place, is not."""

import re
from pathlib import Path

import pytest

import oske
from oske.proving.claims import stated_in

pytestmark = pytest.mark.usefixtures("shared_answers")

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
WRONG_ON_PURPOSE = {"too_hopeful.py"}
#: For these, the search for invariants or for a game takes several seconds.
SLOW = {"saves_room.py", "one_bit.py", "more_room/better.py"}
THEOREMS = sorted(
    file.relative_to(EXAMPLES).as_posix()
    for file in EXAMPLES.rglob("*.py")
    if re.search(r"\b(theorem|\w+_bound)\(", file.read_text("utf-8"))
    and file.name not in WRONG_ON_PURPOSE
)


@pytest.fixture
def changed(tmp_path):
    def write(example, old, new):
        source = (EXAMPLES / example).read_text("utf-8")
        assert source.count(old) == 1
        (path := tmp_path / "twin.py").write_text(source.replace(old, new), "utf-8")
        return path

    return write


def case(example, *more, id):
    marks = [pytest.mark.slow] if example in SLOW else []
    return pytest.param(example, *more, id=id, marks=marks)


@pytest.mark.parametrize("example", [case(example, id=example) for example in THEOREMS])
def test_an_example_is_proved(example):
    claims = oske.prove(EXAMPLES / example)
    assert {claim.status for claim in claims} == {"proved"}


TWINS = {
    "a parameter": ("small_items.py", "1 - beta", "1 - beta * beta", "small-items"),
    "an assumption": ("small_items.py", "size <= beta", "size <= 2 * beta", "small-items"),
    "a contradictory assumption": ("small_items.py", "size <= beta", "size < 0", "small-items"),
    "an empty range": ("small_items.py", "(0, 1)", "(1, 0)", "small-items"),
    "a capacity": ("more_room/simple.py", "gamma: 1 + gamma", "gamma: 1 + gamma / 2", "roomy"),
    "a capacity below 1": ("no_estimates.py", "gamma: 1 + gamma", "gamma: 1 - gamma", "two-items"),
    "a memory": ("one_bit.py", "seen + size", "size", "one-random-bit"),
    "chances": (
        "one_bit.py",
        "(HALF, greedy), (HALF,",
        '("3/5", greedy), ("2/5",',
        "one-random-bit",
    ),
    "advice taken for chance": (
        "one_bit.py",
        "best_of=[greedy, large]",
        "random=[(HALF, greedy), (HALF, large)]",
        "one-advice-bit",
    ),
    "advice": ("one_bit.py", "large], share=HALF", 'large], share="0.51"', "one-advice-bit"),
    "removal": ("with_removal.py", "drop_kept=size >= HALF", "drop_kept=False", "trades-up"),
    "a lower bound": ("no_estimates.py", "gamma: gamma,", "gamma: gamma * 99 / 100,", "two-items"),
    "an illegal size": ("no_estimates.py", 'delta_from="1/2"', 'delta_from="0.49"', "two-items"),
    "a lower bound with removal": ("with_removal.py", "share=LEVEL", 'share="0.61"', "three-items"),
    "removal against a bound without": (
        "no_estimates.py",
        "items=2,",
        "items=2, removal=True,",
        "two-items",
    ),
    "a size that the assumption forbids": (
        "no_estimates.py",
        "items=2,",
        "items=2, assume=lambda item, size: size < 1,",
        "two-items",
    ),
    "a long lower bound": (
        "more_room/lower.py",
        "gamma: gamma + level",
        "gamma: level",
        "roomy-lower",
    ),
    "a family": ("against_chance.py", "share=HALF", 'share="0.49"', "against-chance"),
    "a family with removal": (
        "against_chance.py",
        "share=HALF",
        "share=HALF, removal=True",
        "against-chance",
    ),
    "a better algorithm": ("more_room/better.py", "4 * n * room", "5 * n * room", "roomy-better"),
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("example", "old", "new", "id"), [case(*twin, id=name) for name, twin in TWINS.items()]
)
def test_a_false_twin_is_refuted(changed, example, old, new, id):
    statuses = {claim.id: claim.status for claim in oske.prove(changed(example, old, new))}
    assert statuses[id] == "refuted"


@pytest.mark.parametrize(
    ("example", "statement", "domain"),
    [
        (
            "small_items.py",
            "small-items has ratio at most 1/(1 - beta), if each item has size <= beta.",
            "δ ≥ 0, 0 ≤ beta ≤ 1",
        ),
        (
            "more_room/simple.py",
            "roomy has ratio at most 1/((gamma + 1)/2 - δ), "
            "with capacity gamma + 1 to the optimum's 1.",
            "0 ≤ δ < 1/2, 0 ≤ gamma ≤ 1/2",
        ),
        (
            "one_bit.py",
            "one-random-bit has ratio at most 2 in expectation, with the chances 1/2, 1/2.",
            "δ ≥ 0",
        ),
    ],
)
def test_the_statement_shows_every_assumption(example, statement, domain):
    proof = stated_in(str(EXAMPLES / example))[0].stated.proof()
    assert (proof.statement, proof.domain) == (statement, domain)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("(game, game + 1)", "game", "packing must give a tuple of positions"),
        ("lambda position:", "lambda position, game:", r"estimate is called with \(position\)"),
    ],
)
def test_a_family_of_the_wrong_shape_is_refused(changed, old, new, message):
    with pytest.raises(oske.OskeError, match=message):
        oske.prove(changed("against_chance.py", old, new))


def test_a_family_is_no_adversary_for_a_duel():
    with pytest.raises(oske.InputError, match="is a family of games"):
        oske.duel("greedy", "1/2", adversary=f"{EXAMPLES / 'against_chance.py'}:Falling")
