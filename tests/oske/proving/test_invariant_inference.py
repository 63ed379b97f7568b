"""Theorems with no invariants, or with wrong ones: each gets a proof, a game or `unknown`."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import oske
from oske.proving import invariant_inference
from oske_proofs.certifying.writer import write
from oske_proofs.invariant_search.search import Played

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"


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


@pytest.mark.parametrize(("code", "true", "false"), PAPERS.values(), ids=PAPERS)
def test_the_true_share_is_proved_and_a_higher_one_loses_a_game(stated, code, true, false):
    [claim] = oske.prove(stated(code.format(true)))
    assert (claim.status, claim.items, claim.counterexample) == ("proved", "any", None)
    [claim] = oske.prove(stated(code.format(false)))
    assert claim.status == "refuted"
    game = claim.counterexample
    claimed = Fraction(false) - game.delta if "algorithm_1" in code else Fraction(false)
    assert replayed(game) < claimed


def test_found_invariants_can_be_pasted_into_the_theorem(tmp_path):
    [claim] = oske.prove(EXAMPLES / "saves_room.py")
    source = (EXAMPLES / "saves_room.py").read_text("utf-8").removesuffix(")\n")
    (path := tmp_path / "pasted.py").write_text(
        source + "\n".join([*claim.invariants, ")"]), "utf-8"
    )
    [again] = oske.prove(path, searching=pytest.fail)
    assert (again.status, again.invariants) == ("proved", [])


def test_a_true_hint_is_used_and_a_false_one_is_dropped(stated):
    hints = '{"ahead": lambda s: 4 * s.load >= min(4 * s.rival, 3), "empty": lambda s: s.load == 0}'
    [claim] = oske.prove(stated(f"small(invariant={hints})"))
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
    assert oske.prove(stated(SUMS.format(body)))[0].status == status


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


@pytest.mark.parametrize(("code", "reason"), FAULTS.values(), ids=FAULTS)
def test_each_way_to_be_false_gets_a_game(stated, code, reason):
    [claim] = oske.prove(stated(code))
    assert claim.status == "refuted"
    assert reason in claim.counterexample.reason


def test_a_search_that_runs_out_is_no_verdict(stated):
    path = stated('papers(algorithm_2, share="0.236", delta="0.27")')
    [claim] = oske.prove(path, time_limit=0.1)
    assert (claim.status, claim.counterexample) == ("unknown", None)


def test_nothing_that_the_search_says_is_believed(stated, monkeypatch):
    def lies(search):
        yield {"scan": [], "play": [[({"state.rival": "1"}, "<=", "0")]]}
        yield Played((Fraction(0),), (Fraction(1, 4),), (Fraction(1, 4),))
        yield Played((Fraction(0),), (Fraction(1, 4), Fraction(1)), (Fraction(1, 4), Fraction(1)))

    monkeypatch.setattr(invariant_inference.Search, "__iter__", lies)
    [claim] = oske.prove(stated("small()"))
    assert claim.status == "unknown"
    assert "invariants of your own" in claim.failures[0].reason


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
