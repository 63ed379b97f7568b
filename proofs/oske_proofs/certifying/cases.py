"""Refutes a formula case by case, and learns a clause from each case that fails.

This is the usual conflict-driven search. It decides only what a disjunction still needs, so that
a case holds few inequalities, and it asks `Arithmetic` about a case once nothing is needed.
"""

from collections import defaultdict
from typing import Any

from oske_proofs.certifying.arithmetic import Arithmetic
from oske_proofs.certifying.cores import needed_assertions
from oske_proofs.trusted.checker.formulas import Formula

#: Each conflict adds this many times as much to an activity as the one before it.
_DECAY = 1.1


def refutation(text: str) -> dict[str, Any]:
    """The splits and steps that the checker asks for. Raises `NotFound`."""
    formula = Formula(text)
    search = _CaseSearch(formula, [formula.assertions[place] for place in needed_assertions(text)])
    last = search.run()
    return {"splits": search.arithmetic.splits, "steps": search.steps_for(last)}


class _CaseSearch:
    def __init__(self, formula: Formula, needed: list[int]) -> None:
        """Only the ``needed`` assertions are split into cases. The others may still help."""
        self.arithmetic = Arithmetic(formula)
        self._clauses: list[list[int]] = []
        self._steps: list[list[Any]] = []
        #: The clauses that hold each literal.
        self._holding: dict[int, list[int]] = defaultdict(list)
        #: The true literals in order, each with the clause that forced it, or None if decided.
        self._reasons: dict[int, int | None] = {}
        self._levels: dict[int, int] = {}
        self._level = 0
        #: How often each subformula took part in a conflict, with recent ones counting most.
        self._activity: dict[int, float] = defaultdict(float)
        self._bump = 1.0
        #: A false conjunction is a disjunction of these literals.
        self._members: dict[int, list[int]] = {}
        for literal in formula.assertions:
            self._add([literal], ["assertion", literal])
        inside = set(map(abs, needed))
        for number, (kind, parts) in reversed(formula.subformulas.items()):
            if kind == "and":
                if number in inside:
                    inside.update(map(abs, parts))
                    self._members[-number] = [-part for part in parts]
                self._add([number, *(-part for part in parts)], ["all parts", number])
                for part in parts:
                    self._add([-number, part], ["part", number, part])

    def run(self) -> int:
        """Searches until the empty clause is derived, and gives its place."""
        conflict = self._propagate(list(range(len(self._clauses))))
        while True:
            if conflict is not None:
                learned = self._learn(conflict)
                if not self._clauses[learned]:
                    return learned
                conflict = self._propagate([learned])
            elif disjunctions := self._open():
                conflict = self._satisfy(disjunctions)
            else:
                conflict = self._close()

    def steps_for(self, last: int) -> list[list[Any]]:
        """The steps that this clause rests on, numbered anew."""
        used = {last}
        for place in range(last, -1, -1):
            if place in used and self._steps[place][0] == "resolve":
                used.update(self._steps[place][1:])
        places = {old: new for new, old in enumerate(sorted(used))}
        steps = []
        for old in places:
            rule, *rest = self._steps[old]
            if rule == "resolve":
                rest = [places[earlier] for earlier in rest]
            steps.append([rule, *rest])
        return steps

    def _close(self) -> int | None:
        """Finish a case by arithmetic.

        The Boolean structure is satisfied, so the inequalities must contradict each other.
        """
        found = self.arithmetic.refute(list(self._reasons))
        if isinstance(found, int):
            return self._decide(found)
        return self._add([-literal for literal in found.hypotheses], found.step)

    def _add(self, literals: list[int], step: list[Any]) -> int:
        self._clauses.append(list(dict.fromkeys(literals)))
        self._steps.append(step)
        for literal in self._clauses[-1]:
            self._holding[literal].append(len(self._clauses) - 1)
        return len(self._clauses) - 1

    def _decide(self, literal: int) -> int | None:
        self._level += 1
        self._reasons[literal], self._levels[literal] = None, self._level
        return self._propagate(list(self._holding[-literal]))

    def _propagate(self, waiting: list[int]) -> int | None:
        """Unit propagation from these clauses. Gives the place of a clause that became false."""
        true = self._reasons
        for place in waiting:
            left = [literal for literal in self._clauses[place] if -literal not in true]
            if not left:
                return place
            if len(left) == 1 and left[0] not in true:
                true[left[0]], self._levels[left[0]] = place, self._level
                waiting += self._holding[-left[0]]
        return None

    def _open(self) -> list[list[int]]:
        """The true disjunctions that have no true member yet.

        Those that recent conflicts touched come first, and then the latest, which are nearest to
        the goal.
        """
        true = self._reasons
        found = [self._members[each] for each in reversed(true) if each in self._members]
        found = [members for members in found if true.keys().isdisjoint(members)]
        return sorted(found, key=lambda members: -max(map(self._activity_of, members)))

    def _activity_of(self, literal: int) -> float:
        return self._activity[abs(literal)]

    def _satisfy(self, disjunctions: list[list[int]]) -> int | None:
        true = self._reasons
        for members in disjunctions:
            if true.keys().isdisjoint(members):
                best = max((each for each in members if -each not in true), key=self._activity_of)
                if (conflict := self._decide(best)) is not None:
                    return conflict
        return None

    def _learn(self, conflict: int) -> int:
        """Learns a clause from the conflict, and backtracks to where that clause forces a literal.

        It resolves until only one literal of the latest level is left.
        """
        clause, chain = set(self._clauses[conflict]), [conflict]
        level = max((self._levels[-literal] for literal in clause), default=0)
        self._bump *= _DECAY
        for literal in reversed(self._reasons):
            if -literal in clause:
                self._activity[abs(literal)] += self._bump
                if level and sum(self._levels[-each] == level for each in clause) == 1:
                    break
                reason = self._reasons[literal]
                assert reason is not None, "the loop ends at the level's decision, if not before"
                chain.append(reason)
                clause = (clause | set(self._clauses[reason])) - {literal, -literal}
        for literal in clause:
            self._activity[abs(literal)] += self._bump
        levels = [self._levels[-literal] for literal in clause]
        self._level = max((each for each in levels if each < level), default=0)
        while self._reasons and self._levels[next(reversed(self._reasons))] > self._level:
            self._reasons.popitem()
        if len(chain) == 1:
            return conflict
        return self._add(sorted(clause), ["resolve", *chain])
