"""Found invariants print as short implications that mean what the data mean."""

from fractions import Fraction
from itertools import product
from typing import NamedTuple

from oske.proofkit import NO_ITEM, Item, Order, Play, Real, Shelf, theorem
from oske_proofs.invariant_search import found, printing


class Plan(NamedTuple):
    last: Item | None


def begin(target) -> Plan:
    return Plan(None)


class Bounds(NamedTuple):
    delta: Real
    target: Real
    gamma: Real


THEOREM = theorem(
    "printed",
    begin=begin,
    scan=lambda plan, item: Plan(item),
    decide=lambda plan, shelf, position, size: Order(pack=False),
    parameters={"gamma": (0, 1)},
    share="1/2",
    removal=True,
).theorem
LOAD = {"state.shelf.fillers": "1", "state.shelf.kept": "1"}
DATA = {
    "scan": [],
    "play": [
        [(LOAD | {"state.rival": "-1"}, ">=", "0"), ({"state.position": "1"}, ">", "0")],
        [({"state.bounds.gamma": "1", "state.shelf.kept": "-1"}, "<=", "1/2")],
        [({"state.rival": "1"}, "<=", "0")],
        [({"state.rival": "1"}, ">=", "0")],
    ],
    "possible": [
        [({"state.plan.last is None": "1"}, "==", "0"), ({"state.position": "1"}, "<", "1")]
    ],
    "if_possible": [
        [(LOAD | {"state.plan.last.high": "1", "state.scanned.last.low": "2"}, "<=", "1")]
    ],
}


def test_each_clause_is_an_implication_in_short_names():
    lines = printing.python(DATA | {"possible": [], "if_possible": []}, THEOREM)
    assert lines == [
        "invariant={",
        '    "1": lambda s: s.load >= s.rival if s.position <= 0 else True,',
        '    "2": lambda s, gamma: 2 * s.shelf.kept + 1 >= 2 * gamma,',
        '    "3": lambda s: s.rival == 0,',
        "},",
        "rescans=True,",
    ]


def test_the_lines_fit_a_screen_and_agree_with_the_data():
    lines = printing.python(DATA, THEOREM)
    assert max(map(len, lines)) <= 80
    above, call = "\n".join(lines).split("# In the call of theorem:")
    exec(f"{above}\nstated = dict({call})", names := {})
    first, _, _, guarded = names["stated"]["invariant"].values()
    predicates = list(found.invariants(DATA, THEOREM.promise, THEOREM.given).play.values())
    plans = [Plan(None), Plan(NO_ITEM), Plan(Item(0, 1, Fraction(1, 4), Fraction(1, 2)))]
    answers = set()
    for plan, scanned, position, kept in product(plans, plans, (0, 1), (0, Fraction(3, 4))):
        state = Play(Bounds(0, 0, 0), [], 2, plan, (), position, Fraction(1, 2), Shelf(0, kept))
        state = state._replace(scanned=scanned)
        assert (first(state), guarded(state)) == (predicates[0](state), predicates[-1](state))
        answers.add((first(state), guarded(state)))
    assert answers >= {(True, True), (True, False), (False, True)}
