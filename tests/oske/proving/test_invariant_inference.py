"""Theorems with no invariants, or with wrong ones: each gets a proof, a game or `unknown`."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import oske
from oske.proving import invariant_inference
from oske.proving.claims import choose
from oske.proving.invariant_inference import ShareQuestion
from oske_proofs.certifying.writer import write
from oske_proofs.invariant_search import found, search
from oske_proofs.invariant_search.search import Played
from oske_proofs.solvers.team import Solvers

pytestmark = pytest.mark.usefixtures("shared_answers")

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"
SEARCHES = EXAMPLES.parent / "benchmarks" / "searches"


def replayed(game):
    outcome = oske.run(
        game.estimates, game.sizes, game.delta, algorithm=game.algorithm, removal=game.removal
    )
    return outcome.gain / oske.optimum(game.sizes).total


PAPERS = {
    "Algorithm 1": (
        'papers(algorithm_1, share=lambda d: Fraction("{}") - d, delta_below="1/2")',
        "0.5",
        "0.501",
    ),
    "Algorithm 2": ('papers(algorithm_2, share="{}", delta="0.1")', "0.43", "0.431"),
    "Algorithm 3": ('papers(algorithm_3, share="{}", delta="0.1", removal=True)', "9/14", "0.65"),
}


@pytest.mark.slow
@pytest.mark.parametrize(("code", "true", "false"), PAPERS.values(), ids=PAPERS)
def test_the_true_share_is_proved_and_a_higher_one_loses_a_game(stated, code, true, false):
    [claim] = oske.prove(stated(code.format(true)))
    assert (claim.status, claim.items, claim.counterexample) == ("proved", "any", None)
    [claim] = oske.prove(stated(code.format(false)))
    assert claim.status == "refuted"
    game = claim.counterexample
    claimed = Fraction(false) - game.delta if "algorithm_1" in code else Fraction(false)
    assert replayed(game) < claimed


def pasted(source, claim):
    """The source ends with its call of ``theorem``, which has one argument to a line."""
    above, _, arguments = "\n".join(claim.invariants).rpartition("# In the call of theorem:")
    name = source.rindex("\n", 0, source.rindex("theorem(")) + 1
    call = source[name:].removesuffix(")\n")
    return f"{source[:name]}{above}\n{call}{arguments}\n)\n"


def assert_pastes_back(source, claim, folder):
    assert claim.status == "proved"
    assert 0 < max(map(len, claim.invariants)) <= 80
    (path := folder / "pasted.py").write_text(pasted(source, claim), "utf-8")
    [again] = oske.prove(path, jobs=1, searching=pytest.fail)
    assert (again.status, again.invariants) == ("proved", [])


@pytest.mark.parametrize(
    "name", [pytest.param("saves_room.py", marks=pytest.mark.slow), "more_room/simple.py"]
)
def test_found_invariants_can_be_pasted_into_the_theorem(name, tmp_path):
    [claim] = oske.prove(EXAMPLES / name)
    assert_pastes_back((EXAMPLES / name).read_text("utf-8"), claim, tmp_path)


def test_no_found_clause_is_needless(stated):
    path = stated("small()")
    [own] = choose([path]).values()
    question = ShareQuestion("mine", own.stated)
    with Solvers() as solvers:
        data = question.settle(solvers, 2, 60).invariants
        assert data["play"]
        for clause in data["play"]:
            fewer = data | {"play": [each for each in data["play"] if each is not clause]}
            invariants = found.invariants(fewer, question.promise, own.stated.given)
            assert question.verdict(invariants, solvers, 2).status == "refuted"


STATES = """
import enum
from dataclasses import dataclass

class Phase(enum.Enum):
    OPEN = 1
    FULL = 2

@dataclass(frozen=True)
class Plan:
    sure: Item | None

def begin(target) -> Plan:
    return Plan(None)

def scan(plan, item):
    return Plan(item) if 2 * item.low >= 1 else plan

def decide(plan, load, position, size, phase):
    if plan.sure is not None:
        return position == plan.sure.position, phase
    if phase is Phase.OPEN and fits(load, size):
        return True, phase
    return False, Phase.FULL

theorem(
    "mine", begin=begin, scan=scan, decide=decide, memory=Phase.OPEN, share="2/5", delta="1/20",
)
"""


@pytest.mark.slow
def test_invariants_may_speak_of_an_enum_of_none_and_of_a_dataclass(stated, tmp_path):
    [claim] = oske.prove(path := stated(STATES), jobs=1)
    assert_pastes_back(path.read_text("utf-8"), claim, tmp_path)
    assert all(word in "".join(claim.invariants) for word in ("memory.name", "plan.sure is"))


@pytest.fixture
def learner_alone(monkeypatch):
    """Spacer alone settles none of the hard theorems, and would only take time."""
    monkeypatch.setattr(search, "_METHODS", [each for each in search._METHODS if each.learns])


@pytest.mark.slow
@pytest.mark.usefixtures("learner_alone")
@pytest.mark.parametrize("name", ["root_share.py", "running_sum.py"])
def test_the_learner_proves_what_spacer_cannot(name, tmp_path):
    [claim] = oske.prove(SEARCHES / name, time_limit=200)
    assert_pastes_back((SEARCHES / name).read_text("utf-8"), claim, tmp_path)


@pytest.mark.slow
@pytest.mark.usefixtures("learner_alone")
def test_the_learner_finds_the_game_that_breaks_a_higher_share(stated):
    source = (SEARCHES / "running_sum.py").read_text("utf-8")
    [claim] = oske.prove(stated(source.replace("share=HALF", 'share="0.51"')), time_limit=200)
    assert claim.status == "refuted"
    assert Fraction(1, 2) <= claim.counterexample.gain / claim.counterexample.optimum < 0.51


@pytest.mark.slow
def test_the_learner_joins_in_while_spacer_is_busy(tmp_path, monkeypatch):
    monkeypatch.setattr(search, "_HEAD_START", 0)
    path = SEARCHES / "coin_with_removal.py"
    [claim] = oske.prove(path, jobs=1, time_limit=200)
    assert_pastes_back(path.read_text("utf-8"), claim, tmp_path)


ADVICE = {
    "a product of the state": (
        "small(lambda plan, load, position, size: fits(load, size) "
        "and load * size <= (load * load + size * size) / 2)",
        "the search needs linear steps, and load times size is not; give invariants of your own",
    ),
    "a product with a parameter": (
        "small(lambda plan, load, position, size, beta: fits(load, size) "
        'and beta * size <= (beta * beta + size * size) / 2, parameters={"beta": (0, 1)})',
        "the search needs linear steps, and beta times size is not; try one beta, "
        'with parameters={"beta": VALUE}, or give invariants of your own',
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize(("code", "advice"), ADVICE.values(), ids=ADVICE)
def test_a_search_that_cannot_succeed_ends_with_advice_that_fits(stated, code, advice):
    """With this limit, a search that waited for it would never end."""
    [claim] = oske.prove(stated(code), jobs=1, time_limit=80_000)
    assert (claim.status, claim.failures[-1].reason) == ("unknown", advice)


def test_a_refusal_is_not_hidden_by_a_clause_that_fails_first(stated):
    code = (
        "small(lambda plan, load, position, size: float(size) <= 1 and fits(load, size),\n"
        '    scan_invariant={"false": lambda s: s.position == 0})'
    )
    with pytest.raises(oske.InputError, match="float"):
        oske.prove(stated(code), jobs=1)


def test_a_true_hint_is_used_and_a_false_one_is_dropped(stated):
    hints = '{"ahead": lambda s: 4 * s.load >= min(4 * s.rival, 3), "empty": lambda s: s.load == 0}'
    [claim] = oske.prove(stated(f"small(invariant={hints})"), jobs=1)
    assert claim.status == "proved"
    assert [line for line in claim.invariants if "own" in line] == ["    # and your own 'ahead'"]
    assert claim.dropped_clauses == ["empty"]
    assert 'your clause "empty" was dropped' in claim.warnings[0]


def test_a_false_theorem_shows_the_clause_that_fails_beside_the_game(stated):
    [claim] = oske.prove(
        stated('small(share="0.8", invariant={"ahead": lambda s: s.load >= s.rival})')
    )
    assert claim.status == "refuted"
    assert 'the clause "ahead" fails' in [failure.reason for failure in claim.failures]
    assert replayed(claim.counterexample) < Fraction("0.8")


SUMS = """
from typing import NamedTuple

class Sum(NamedTuple):
    total: Real
    count: int

def begin(target) -> Sum:
    return Sum(0, 0)

def scan(plan, item):
    return Sum(plan.total + item.high, plan.count + 1)

def decide(plan, load, position, size):
    {}

small(decide, begin=begin, scan=scan)
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "status"),
    [
        ("return plan.total <= 1 or fits(load, size)", "proved"),
        ("return 4 * plan.total <= 5 or fits(load, size)", "refuted"),
        ("assert position < plan.count; return fits(load, size)", "proved"),
        ("assert position + 1 < plan.count; return fits(load, size)", "refuted"),
    ],
)
def test_safety_may_rest_on_the_whole_announcement(stated, body, status):
    assert oske.prove(stated(SUMS.format(body)), jobs=1)[0].status == status


FAULTS = {
    "an overflow": ("small(lambda plan, load, position, size: load <= 1)", "does not fit"),
    "an assert": (
        "def decide(plan, load, position, size):\n"
        "    assert load != Fraction(1, 3)\n"
        "    return fits(load, size)\n"
        "small(decide)",
        "AssertionError",
    ),
    "a product": (
        'theorem("mine", share="1/2", decide=lambda p, m, n, x: m * x < 1 and fits(m, x))',
        "the ratio is above 2",
    ),
    "a share that is not linear": (
        'papers(algorithm_1, share=lambda d: Fraction(1, 2) - d * d, delta_below="1/2")',
        "the ratio is above",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize(("code", "reason"), FAULTS.values(), ids=FAULTS)
def test_each_way_to_be_false_gets_a_game(stated, code, reason):
    [claim] = oske.prove(stated(code), jobs=1)
    assert claim.status == "refuted"
    assert reason in claim.counterexample.reason


def test_a_search_that_runs_out_is_no_verdict(stated):
    path = stated('papers(algorithm_2, share="0.236", delta="0.27")')
    [claim] = oske.prove(path, time_limit=0.1)
    assert (claim.status, claim.counterexample) == ("unknown", None)
    advice = "the search ran out after 0.3 s; raise --time-limit, or give invariants of your own"
    assert claim.failures[-1].reason == advice


def test_nothing_that_the_search_says_is_believed(stated, monkeypatch):
    def lies(search):
        yield {"scan": [], "play": [[({"state.rival": "1"}, "<=", "0")]]}
        yield Played((Fraction(0),), (Fraction(1, 4),), (Fraction(1, 4),))
        yield Played((Fraction(0),), (Fraction(1, 4), Fraction(1)), (Fraction(1, 4), Fraction(1)))

    monkeypatch.setattr(invariant_inference.Search, "__iter__", lies)
    [claim] = oske.prove(stated("small()"), jobs=1)
    assert claim.status == "unknown"
    assert "invariants of your own" in claim.failures[0].reason


@pytest.mark.slow
def test_verify_covers_found_invariants(stated, tmp_path):
    path, folder = stated("small()"), tmp_path / "certificates"
    assert oske.prove(path, certificates=folder)[0].uncertified == []
    assert oske.verify(folder, path)[0].status == "verified"
    file = folder / "mine.invariants.json"
    for data in (
        {"scan": [], "play": []},
        {"scan": [], "play": [[]]},
        {"scan": [], "play": [[[{"state.__class__": "1"}, "<=", "0"]]]},
        {"scan": [], "play": [[[{"state.rival": "1/0"}, "<=", "0"]]]},
        {"scan": [], "play": ["no such hint"]},
        [],
    ):
        write(folder, file.name, data)
        assert oske.verify(folder, path)[0].status == "failed"
    file.write_text(json.dumps({"format": "other"}), "utf-8")
    assert oske.verify(folder, path)[0].left_over[0].startswith(f"{file}: ")
