"""The steps as linear formulas of Z3, over as few variables as will do."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import z3

from oske_proofs.invariant_search.problems import BOUNDS, GUESS, PLAY, ROOT, SCANNED, State, Step
from oske_proofs.invariant_search.products import Products
from oske_proofs.invariant_search.sums import Formula, Sum, as_formula, comparisons_in, difference

_SYMBOL = re.compile(r"\|[^|]*\|")
_ROOT_SYMBOL = f"|{ROOT}"


class Reached(NamedTuple):
    """A `State`, parsed."""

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

    @property
    def playing(self) -> Reached | None:
        """The state of play before the step, if there is one."""
        return next((state for state in self.before if state.system == PLAY), None)


class Clauses:
    """The rules of the scan and of the play, and the variables that an invariant may speak of."""

    def __init__(self, steps: list[Step]) -> None:
        sorts = {symbol: sort for step in steps for symbol, sort in step.sorts.items()}
        #: The factors of each product that had to be replaced by a symbol.
        self.products: tuple[tuple[str, ...], ...] = ()
        self._roots = sorted(symbol for symbol in sorts if symbol.startswith(_ROOT_SYMBOL))
        #: By system, the parts of an arbitrary state.
        self._any = {state.system: state.parts for step in steps for state in step.before}
        self._names = {system: _varying(parts) for system, parts in self._any.items()}
        self._names[PLAY] = _relevant(steps, self._any[PLAY])
        self.rules = [self._rule(step) for step in steps]
        terms = {state.system: state.values for rule in self.rules for state in rule.before}
        roots = [root.strip("|") for root in self._roots]
        #: By system and name.
        self.variables = {
            system: {
                name: z3.Const(name, term.sort())
                for name, term in zip([*names, *roots], terms[system], strict=True)
            }
            for system, names in self._names.items()
        }
        #: The names of the parts that are whole numbers.
        self.whole = {
            name
            for parts in self._any.values()
            for name, text in parts.items()
            if {sorts[symbol] for symbol in _SYMBOL.findall(text)} - {bool} == {int}
        }
        self._gaps: dict[tuple[int, str], tuple[Formula, list[Formula]]] = {}

    def at(self, formula: Formula, state: Reached) -> Formula:
        """What a formula over a system's variables says of a state."""
        # z3.substitute would check the sort of each pair on each call, which is slow.
        count, context = len(state.values), formula.ctx
        old = (z3.Ast * count)(*(each.ast for each in self.variables[state.system].values()))
        new = (z3.Ast * count)(*(each.ast for each in state.values))
        return z3.BoolRef(z3.Z3_substitute(context.ref(), formula.ast, count, old, new), context)

    def gaps(self, formula: Formula, system: str) -> list[Formula]:
        """Where the formula compares whole numbers, they are equal or at least 1 apart.

        The kernel knows just that of whole numbers, so the search may not know more.
        """
        if z3.is_or(formula) or z3.is_not(formula):
            return [fact for part in formula.children() for fact in self.gaps(part, system)]
        key = formula.get_id(), system
        if key not in self._gaps:
            self._gaps[key] = formula, list(self._gaps_in(formula, system))
        return self._gaps[key][1]

    def _gaps_in(self, formula: Formula, system: str) -> Iterator[Formula]:
        one = Sum((), Fraction(1))
        for comparison in comparisons_in(formula):
            gap = difference(comparison).whole()
            if self.whole.issuperset(gap.names) and gap.constant.denominator == 1:
                cases = (gap + one).compared("<="), gap.compared("=="), (gap - one).compared(">=")
                yield z3.Or(*(as_formula(case, self.variables[system]) for case in cases))

    def equalities(self, system: str) -> Iterator[Formula]:
        """Equations between fields of one name, such as the plan's target and the game's."""
        known = dict(self.variables[system])
        for name, text in self._any[system].items():
            if name.startswith(BOUNDS) and name not in known:
                known[name] = _parsed(text, self.variables[system])
        for (name, one), (other, two) in combinations(known.items(), 2):
            if name.rpartition(".")[2] == other.rpartition(".")[2] and one.sort() == two.sort():
                yield one == two

    def _rule(self, step: Step) -> Rule:
        """Parses a step. Each product of unknowns becomes a symbol, with linear facts about it."""
        symbols = {}
        for symbol in [*self._roots, *step.sorts]:
            name = symbol.strip("|")
            symbols[name] = z3.Bool(name) if step.sorts.get(symbol) is bool else z3.Real(name)
        products = Products(symbols)

        def parsed(text: str) -> Formula:
            return products.linear(_parsed(text, symbols))

        def reached(state: State) -> Reached:
            texts = [*(state.parts[name] for name in self._names[state.system]), *self._roots]
            hints = {name: parsed(text) for name, text in state.hints.items()}
            return Reached(state.system, list(map(parsed, texts)), hints)

        rule = Rule(
            step.name,
            list(map(reached, step.before)),
            reached(step.after) if step.after else None,
            parsed(step.safe),
            {name: parsed(text) for name, text in step.shows.items()},
            parsed(step.given),
            symbols,
        )
        if not products.factors:
            return rule
        named = (tuple(map(str, factors)) for factors in products.factors.values())
        self.products = tuple(dict.fromkeys([*self.products, *named]))
        return rule._replace(given=z3.simplify(z3.And(rule.given, *products.facts(rule.given))))


def _parsed(text: str, symbols: dict[str, Formula]) -> Formula:
    # Z3 parses only assertions, so the term is wrapped in one.
    (itself,) = z3.parse_smt2_string(f"(assert (let ((x! {text})) (= x! x!)))", decls=symbols)
    return z3.simplify(itself.arg(0))


def _varying(parts: dict[str, str]) -> list[str]:
    """The parts that are no fixed numbers.

    The number of items is left out. No algorithm knows it, so each step may take any that is left.
    """
    return [
        name
        for name, text in parts.items()
        if name not in ("state.items", "state.probe")
        and not all(symbol.startswith(_ROOT_SYMBOL) for symbol in _SYMBOL.findall(text))
    ]


def _relevant(steps: list[Step], parts: dict[str, str]) -> list[str]:
    """The varying parts of the play, less the fields of the plan that no decision depends on.

    Those fields slow Spacer tenfold. A part is kept if safety, a user's invariant or the next value
    of a kept part reads it.
    """
    varying = _varying(parts)
    kept = {name for name in varying if not name.startswith((GUESS, SCANNED))}
    moves = [step for step in steps if any(state.system == PLAY for state in step.before)]
    texts = [step.safe for step in moves]
    texts += [text for step in moves for state in step.before for text in state.hints.values()]
    while True:
        texts += [step.after.parts[name] for step in moves if step.after for name in kept]
        read = set(_SYMBOL.findall(" ".join(texts)))
        more = {name for name in varying if read.intersection(_SYMBOL.findall(parts[name]))}
        more |= {name.replace(GUESS, SCANNED, 1) for name in more}
        if more <= kept:
            return [name for name in varying if name in kept]
        kept |= more
