"""Turns one scenario into questions for an oracle, and judges the answers."""

import random
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, NamedTuple, Protocol

from oske_proofs.trusted.kernel.replay import Call
from oske_proofs.trusted.kernel.rules import Proof, Scenario
from oske_proofs.trusted.kernel.systems import World
from oske_proofs.trusted.kernel.tracing import (
    Run,
    Tracer,
    conjunction,
    disjunction,
    failed,
    refused,
)

Status = Literal["proved", "refuted", "unknown"]
Kind = Literal["goal", "coverage", "witness", "reachability"]
CONTRADICTION = "the hypotheses contradict each other"
_SYMBOL = re.compile(r"\|[^|]*\|")


class Answer(NamedTuple):
    #: ``sat``, ``unsat``, or why there is no answer.
    status: str
    #: By symbol, in SMT-LIB's syntax.
    values: dict[str, str]
    seconds: float


class Oracle(Protocol):
    """Answers questions in SMT-LIB: a solver, or the checker of certificates."""

    #: If it is not 0, each question's hypotheses are shuffled with it, to test a proof's stability.
    seed: int

    def decide(self, text: str) -> Answer:
        """Whether the question is satisfiable. The kernel trusts this answer."""

    def model(self, text: str, wanted: tuple[str, ...]) -> Answer:
        """Values for these symbols. They are only a suggestion, which the kernel tests."""


class Obligation(NamedTuple):
    """A question as SMT-LIB text, and its answer."""

    name: str
    kind: Kind
    text: str
    answer: Answer


@dataclass(eq=False)
class Failure(Exception):
    """Why a scenario is not proved. ``values`` are in SMT-LIB's syntax."""

    status: Status
    obligation: str
    reason: str
    values: dict[str, str] = field(default_factory=dict)
    #: Takes the failing path again, and calls its argument at each branch.
    retrace: Callable[[Callable[[], None]], None] | None = None


def smtlib(tracer: Tracer, assertions: list[str], seed: int = 0) -> str:
    """The assertions, with the facts and symbols that they need.

    Whole numbers are declared as reals. That only admits more counterexamples, and it keeps the
    question decidable.
    """
    assertions = [text for text in dict.fromkeys(assertions) if text != "true"]
    # A fact can bring in new symbols, and those further facts, so repeat until none is added.
    waiting, fresh, symbols = dict(tracer.facts), assertions, dict[str, None]()
    known = dict.fromkeys(assertions)
    while body := " ".join(fresh):
        symbols |= dict.fromkeys(_SYMBOL.findall(body))
        links = (link for symbol in symbols for link in tracer.links.get(symbol, {}).items())
        fresh = [waiting.pop(trigger) for trigger in list(waiting) if trigger in body]
        fresh += [fact for other, fact in links if other in symbols and fact not in known]
        known |= dict.fromkeys(fresh)
    assertions = list(known)
    if seed:
        random.Random(seed).shuffle(assertions)
    lines = ["(set-logic QF_NRA)"]
    for symbol in symbols:
        lines.append(
            f"(declare-const {symbol} {'Bool' if tracer.sorts[symbol] is bool else 'Real'})"
        )
    return "\n".join([*lines, *(f"(assert {text})" for text in assertions), "(check-sat)\n"])


def _fault(error: Exception) -> str:
    """The name of the goal which says that this exception never occurs."""
    if isinstance(error, AssertionError):
        return "each assert holds"
    is_described = str(error) and not isinstance(error, LookupError)
    return f"no {error if is_described else type(error).__name__}"


class Examination:
    """The obligations of one scenario. `run` returns only if all of them are discharged."""

    def __init__(self, proof: Proof, scenario: Scenario, oracle: Oracle) -> None:
        self.proof, self.scenario, self._oracle = proof, scenario, oracle
        self.asked: list[Obligation] = []
        self._replayed: dict[object, Call] = {}
        self._world = World([given for used in proof.uses for given in used.gives])

    def _named(self, name: str) -> str:
        return f"{self.scenario.name}: {name}"

    def _is_sat(self, name: str, answer: Answer) -> bool:
        if answer.status not in ("sat", "unsat"):
            raise Failure("unknown", self._named(name), f"no decision: {answer.status}")
        return answer.status == "sat"

    def _possible(self, name: str, kind: Kind, assertions: list[str]) -> bool:
        """Asks the oracle whether the assertions can hold together, and records the obligation."""
        text = smtlib(self._world, assertions, self._oracle.seed)
        self.asked.append(Obligation(self._named(name), kind, text, self._oracle.decide(text)))
        return self._is_sat(name, self.asked[-1].answer)

    def _example(self, name: str, assertions: list[str]) -> dict[str, str] | None:
        """Values that satisfy the assertions, with the whole numbers really whole."""
        text = smtlib(self._world, assertions, self._oracle.seed)
        symbols = tuple(dict.fromkeys(_SYMBOL.findall(text)))
        whole = "".join(f"(assert (is_int {s}))" for s in symbols if self._world.sorts[s] is int)
        answer = self._oracle.model(text.replace("(check-sat)", f"{whole}(check-sat)"), symbols)
        return answer.values if self._is_sat(name, answer) else None

    def _trace(self) -> tuple[dict[str, str], dict[str, str]]:
        bounds, goals = self.scenario.code(self._world)
        cases = self.scenario.intervals
        return {case.name: self._world.holds(case.contains, bounds) for case in cases}, goals

    def run(self) -> None:
        paths = list(self._world.explore(self._trace))
        covered = disjunction(*(conjunction(*path.condition) for path in paths))
        if self._possible(name := "the paths cover all inputs", "coverage", [f"(not {covered})"]):
            raise Failure("refuted", self._named(name), "the code behaves differently each time")

        unwitnessed = [case.name for case in self.scenario.intervals] or [""]
        # Refused paths go first: while one can occur, no verdict can be given on the others.
        for number, path in sorted(enumerate(paths, 1), key=lambda each: not refused(each[1])):
            given = path.assumptions + path.condition
            if not self._possible(f"path {number} can occur", "reachability", given):
                continue
            if refused(path):
                raise path.result
            cases, goals = ({}, {_fault(path.result): "false"}) if failed(path) else path.result
            for case, inside in (cases or {"": "true"}).items():
                name = f"path {number}" + (case and f", {case}")
                self._prove(name, path, [*given, inside], goals)
                if case in unwitnessed and self._witnessed(name, [*given, inside]):
                    unwitnessed.remove(case)
            for call in path.calls:
                self._replay(f"path {number} is replayed", call)
        if unwitnessed and self.scenario.needs_witness:
            name = self._named(f"a witness for {unwitnessed[0] or 'the hypotheses'}")
            raise Failure("refuted", name, CONTRADICTION)

    def _replay(self, name: str, call: Call) -> None:
        key = id(call.function), tuple(call.path.items())
        if self._replayed.setdefault(key, call) is not call:
            return
        if (values := self._example(name, call.question)) is not None:
            call.replay(values)

    def _witnessed(self, name: str, given: list[str]) -> bool:
        """Whether the hypotheses are consistent, shown by an example that the oracle confirms."""
        if (values := self._example(name, given)) is None:
            return False
        pins = [f"(= {symbol} {value})" for symbol, value in values.items() if "root" not in value]
        return self._possible(f"{name} has a witness", "witness", given + pins)

    def _prove(self, name: str, path: Run, given: list[str], goals: dict[str, str]) -> None:
        """Raises `Failure` unless the goals follow from ``given``."""
        goals = {clause: goal for clause, goal in goals.items() if goal not in ("true", *given)}
        if goals and self._possible(
            name, "goal", [*given, f"(not {conjunction(*goals.values())})"]
        ):
            retrace = partial(self._world.retrace, path, self._trace)
            for clause, goal in goals.items():
                if (values := self._example(name, [*given, f"(not {goal})"])) is not None:
                    reason = f'the clause "{clause}" fails'
                    raise Failure("refuted", self._named(name), reason, values, retrace)
            reason = "it fails only where a whole number is not whole; compare that number more"
            raise Failure("unknown", self._named(name), reason, retrace=retrace)
