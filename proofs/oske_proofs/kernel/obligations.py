"""Turns one scenario into questions for a solver, and judges the answers."""

import random
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from oske_proofs.kernel.rules import Proof, Scenario
from oske_proofs.kernel.solving import Answer
from oske_proofs.kernel.systems import World
from oske_proofs.kernel.tracing import Run, Tracer, conjunction, disjunction

Status = Literal["proved", "refuted", "unknown"]
_SYMBOL = re.compile(r"\|[^|]*\|")


class Obligation(NamedTuple):
    """A question as SMT-LIB text, and its answer."""

    name: str
    kind: Literal["goal", "coverage", "witness", "reachability"]
    text: str
    answer: Answer


class Failure(Exception):
    def __init__(
        self, status: Status, obligation: Obligation, reason: str, lines: list[str] | None = None
    ) -> None:
        self.status, self.obligation, self.reason = status, obligation, reason
        self.lines = list(dict.fromkeys(lines or []))


def smtlib(tracer: Tracer, assertions: list[str], integers: bool = False, seed: int = 0) -> str:
    """The assertions, with the facts and symbols that they need.

    Whole numbers are reals unless ``integers`` is set. That only admits more counterexamples, so
    ``unsat`` is sound either way, while a ``sat`` counts only with it.
    """
    assertions = [text for text in dict.fromkeys(assertions) if text != "true"]
    waiting, fresh = dict(tracer.facts), assertions
    while body := " ".join(fresh):
        fresh = [waiting.pop(trigger) for trigger in list(waiting) if trigger in body]
        assertions = assertions + fresh
    if seed:
        random.Random(seed).shuffle(assertions)
    symbols = dict.fromkeys(_SYMBOL.findall(" ".join(assertions)))
    wholes = [symbol for symbol in symbols if integers and tracer.sorts[symbol] is int]
    sorts = {bool: "Bool", int: "Real", Fraction: "Real"}
    lines = [f"(set-logic {'QF_NIRA' if wholes else 'QF_NRA'})"]
    lines += [f"(declare-const {symbol} {sorts[tracer.sorts[symbol]]})" for symbol in symbols]
    lines += [f"(assert {text})" for text in assertions + [f"(is_int {whole})" for whole in wholes]]
    return "\n".join([*lines, "(check-sat)\n"])


@dataclass
class Examination:
    """The obligations of one scenario. `run` returns only if all of them are discharged."""

    proof: Proof
    scenario: Scenario
    solve: Callable[[str, tuple[str, ...]], Answer]
    seed: int = 0
    asked: list[Obligation] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._world = World([given for used in self.proof.uses for given in used.gives])

    def _ask(
        self, name: str, kind: Any, assertions: list[str], integers: bool = False
    ) -> Obligation:
        text = smtlib(self._world, assertions, integers, self.seed)
        answer = self.solve(text, tuple(dict.fromkeys(_SYMBOL.findall(text))) if integers else ())
        asked = Obligation(f"{self.scenario.name}: {name}", kind, text, answer)
        self.asked.append(asked)
        if asked.answer.status not in ("sat", "unsat"):
            raise Failure("unknown", asked, f"no decision: {asked.answer.status}")
        return asked

    def _trace(self) -> tuple[dict[str, str], dict[str, str]]:
        bounds, goals = self.scenario.code(self._world)
        cases = self.scenario.intervals
        return {case.name: self._world.holds(case.contains, bounds) for case in cases}, goals

    def run(self) -> None:
        paths = list(self._world.explore(self._trace))
        covered = disjunction(*(conjunction(*path.condition) for path in paths))
        asked = self._ask("the paths cover all inputs", "coverage", [f"(not {covered})"])
        if asked.answer.status == "sat":
            raise Failure("refuted", asked, "the code did not behave the same way when run again")

        unwitnessed = dict.fromkeys([case.name for case in self.scenario.intervals] or [""])
        for number, path in enumerate(paths, 1):
            given = path.assumptions + path.condition
            asked = self._ask(f"path {number} can occur", "reachability", given)
            if asked.answer.status == "unsat":
                continue
            if isinstance(path.result, ArithmeticError):
                self._prove(f"path {number}", path, given, {f"no {path.result}": "false"})
                continue
            cases, goals = path.result
            for case, inside in (cases or {"": "true"}).items():
                name = f"path {number}" + (case and f", {case}")
                self._prove(name, path, [*given, inside], goals)
                if case in unwitnessed:
                    asked = self._ask(f"{name} has a witness", "witness", [*given, inside], True)
                    if asked.answer.status == "sat":
                        del unwitnessed[case]
        for case in unwitnessed:
            where = case and f" for {case}"
            raise Failure("refuted", asked, f"the hypotheses contradict each other{where}")

    def _prove(self, name: str, path: Run, given: list[str], goals: dict[str, str]) -> None:
        goals = {clause: goal for clause, goal in goals.items() if goal not in ("true", *given)}
        if not goals:
            return
        asked = self._ask(name, "goal", [*given, f"(not {conjunction(*goals.values())})"])
        if asked.answer.status == "unsat":
            return
        for clause, goal in goals.items():
            single = self._ask(f"{name}: {clause}", "goal", [*given, f"(not {goal})"], True)
            if single.answer.status == "sat":
                raise Failure("refuted", single, f'the clause "{clause}" fails', path.lines)
        raise Failure("unknown", asked, "it needs more facts about whole numbers", path.lines)
