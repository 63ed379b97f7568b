"""The steps as linear formulas of Z3, over as few variables as will do."""

import re
from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

import z3

from oske_proofs.invariant_search.problems import PLAY, State, Step

Formula = Any
_SYMBOL = re.compile(r"\|[^|]*\|")
_ROOT, _GUESS, _SCANNED = "|sqrt(", "state.plan", "state.scanned"


class Reached(NamedTuple):
    system: str
    #: A term for each variable of the system.
    values: list[Formula]
    hints: dict[str, Formula]


class Rule(NamedTuple):
    """A `Step`, parsed."""

    name: str
    before: list[Reached]
    after: Reached | None
    safe: Formula
    shows: dict[str, Formula]
    given: Formula
    symbols: dict[str, Formula]


class Clauses:
    def __init__(self, steps: list[Step]) -> None:
        self.nonlinear = False
        self._roots = sorted({s for step in steps for s in step.sorts if s.startswith(_ROOT)})
        self._any = {each.system: each.parts for step in steps for each in step.before}
        self._names = {system: _varying(parts) for system, parts in self._any.items()}
        self._names[PLAY] = _relevant(steps, self._any[PLAY])
        self.rules = [self._rule(step) for step in steps]
        terms = {each.system: each.values for rule in self.rules for each in rule.before}
        roots = [root.strip("|") for root in self._roots]
        #: By system and name.
        self.variables = {
            system: {
                name: z3.Const(name, term.sort())
                for name, term in zip([*names, *roots], terms[system], strict=True)
            }
            for system, names in self._names.items()
        }

    def at(self, formula: Formula, state: Reached) -> Formula:
        """What a formula over a system's variables says of a state."""
        variables = self.variables[state.system].values()
        return z3.substitute(formula, *zip(variables, state.values, strict=True))

    def guesses(self, system: str) -> Iterator[Formula]:
        """That two parts of one name are equal, such as the plan's target and that of the game."""
        known = dict(self.variables[system])
        for name, text in self._any[system].items():
            if name.startswith("state.bounds") and name not in known:
                known[name] = _parsed(text, self.variables[system])
        for (name, one), (other, two) in combinations(known.items(), 2):
            if name.rpartition(".")[2] == other.rpartition(".")[2] and one.sort() == two.sort():
                yield one == two

    def _rule(self, step: Step) -> Rule:
        sorts = dict.fromkeys(self._roots) | step.sorts
        symbols = {
            name: (z3.Bool if sorts[f"|{name}|"] is bool else z3.Real)(name)
            for name in (symbol.strip("|") for symbol in sorts)
        }

        def parsed(text: str) -> Formula:
            return self._linear(_parsed(text, symbols), symbols)

        def reached(state: State) -> Reached:
            texts = [*(state.parts[name] for name in self._names[state.system]), *self._roots]
            hints = {name: parsed(text) for name, text in state.hints.items()}
            return Reached(state.system, list(map(parsed, texts)), hints)

        return Rule(
            step.name,
            list(map(reached, step.before)),
            reached(step.after) if step.after else None,
            parsed(step.safe),
            {name: parsed(text) for name, text in step.shows.items()},
            parsed(step.given),
            symbols,
        )

    def _linear(self, formula: Formula, symbols: dict[str, Formula]) -> Formula:
        """Each product of variables becomes a new symbol, which only admits more games."""
        if "(*" not in formula.sexpr():
            return formula
        seen, waiting, products = set(), [formula], []
        while waiting:
            if (term := waiting.pop()).get_id() in seen:
                continue
            seen.add(term.get_id())
            parts = term.children()
            if z3.is_mul(term) and sum(not z3.is_rational_value(part) for part in parts) > 1:
                name = f"product!{term.hash()}"
                products.append((term, symbols.setdefault(name, z3.Real(name))))
            else:
                waiting += parts
        self.nonlinear |= bool(products)
        return z3.substitute(formula, *products)


def _parsed(text: str, symbols: dict[str, Formula]) -> Formula:
    (itself,) = z3.parse_smt2_string(f"(assert (let ((x! {text})) (= x! x!)))", decls=symbols)
    return z3.simplify(itself.arg(0))


def _varying(parts: dict[str, str]) -> list[str]:
    """No algorithm knows the number of items, so each step may take any that is left."""
    return [
        name
        for name, text in parts.items()
        if name not in ("state.items", "state.probe")
        and not all(symbol.startswith(_ROOT) for symbol in _SYMBOL.findall(text))
    ]


def _relevant(steps: list[Step], parts: dict[str, str]) -> list[str]:
    """Without the fields of the plan that no decision depends on. They slow Spacer tenfold."""
    varying = _varying(parts)
    kept = {name for name in varying if not name.startswith((_GUESS, _SCANNED))}
    moves = [step for step in steps if any(each.system == PLAY for each in step.before)]
    texts = [step.safe for step in moves]
    texts += [text for step in moves for each in step.before for text in each.hints.values()]
    while True:
        texts += [step.after.parts[name] for step in moves if step.after for name in kept]
        read = set(_SYMBOL.findall(" ".join(texts)))
        more = {name for name in varying if read.intersection(_SYMBOL.findall(parts[name]))}
        more |= {name.replace(_GUESS, _SCANNED, 1) for name in more}
        if more <= kept:
            return [name for name in varying if name in kept]
        kept |= more
