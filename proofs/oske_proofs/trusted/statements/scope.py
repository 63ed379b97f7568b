"""The scope of a statement: the δ, parameters, capacity and items it covers, and its share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from oske_proofs.trusted.kernel.refusals import TraceError, defined_at
from oske_proofs.trusted.statements import words
from oske_proofs.trusted.statements.arguments import UserFunction, user_function
from oske_proofs.trusted.statements.ranges import StatedRange
from oske_spec import rules
from oske_spec.bounds import Domain, Setting, Target
from oske_spec.exact import Real
from oske_spec.model import Model


@dataclass(frozen=True, eq=False)
class Scope:
    """The inputs that a theorem or a lower bound covers, and the share that it claims for them.

    It holds them as the user gave them. `setting` converts them to a `Setting` of the spec.
    """

    deltas: StatedRange
    parameters: Mapping[str, StatedRange]
    share: UserFunction
    capacity: UserFunction | None = None
    assume: UserFunction | None = None
    multiplicative: bool = False
    #: The user's ``domain=``: a test of δ and the parameters, which narrows their ranges.
    condition: UserFunction | None = None

    @property
    def ranges(self) -> dict[str, StatedRange]:
        return {"delta": self.deltas, **self.parameters}

    def narrowed(self, values: Mapping[str, Fraction]) -> "Scope":
        """The same scope, with δ or some parameters fixed at the given values."""
        ranges = self.ranges | {name: StatedRange(value, value) for name, value in values.items()}
        return replace(self, deltas=ranges.pop("delta"), parameters=ranges)

    def _named(self, bounds: Any) -> dict[str, Real]:
        """δ and each parameter by name.

        A fixed one is given as its number and not as a symbol, so that its floor or its root is a
        number too.
        """
        ranges = self.ranges.items()
        return {name: each.low if each.is_point else getattr(bounds, name) for name, each in ranges}

    def values(self, bounds: Any) -> dict[str, Real]:
        """The values that a user's function can name as arguments: δ, parameters and capacity."""
        return {**self._named(bounds), "capacity": self.setting.capacity(bounds)}

    def clauses(self, role: str, given: Mapping[str, Any], bounds: Callable[[Any], Any]) -> Any:
        """Wraps each of a user's named predicates with `on_states`."""
        if not isinstance(given, Mapping):
            raise TraceError(f'{role} must name its predicates, as in {{"its name": predicate}}')
        return {
            name: self.on_states(user_function(role, test, "state", self.parameters), bounds)
            for name, test in given.items()
        }

    def on_states(self, function: UserFunction, bounds: Callable[[Any], Any]) -> Callable[..., Any]:
        """Wraps a user's function so that it can be called with a state.

        Further arguments that it names, such as ``delta``, are taken from ``bounds(state)``.
        """

        def given(state: Any, *more: Any) -> Any:
            return function(self.values(bounds(state)) if function.names else {}, state, *more)

        return standing_for(function, given)

    @cached_property
    def domain(self) -> Domain:
        """The values of δ and the parameters that the statement is about.

        Its test takes δ and then each parameter. Given δ alone, the test leaves out a condition
        that depends on a parameter, since the caller has not chosen one.
        """
        ranges, condition = self.ranges, self.condition

        def contains(*values: Real) -> Any:
            given = dict(zip(ranges, values, strict=False))
            if not all(ranges[name].holds(value) for name, value in given.items()):
                return False
            given |= {name: each.low for name, each in ranges.items() if each.is_point}
            if condition is None or not given.keys() >= set(condition.names):
                return True
            return condition(given, given["delta"])

        parts = [each.text("δ" if name == "delta" else name) for name, each in ranges.items()]
        if condition:
            parts.append(self._condition_text(condition))
        return Domain(", ".join(parts), standing_for(condition, contains))

    def _condition_text(self, condition: UserFunction) -> str:
        def met(real: Callable[..., Any]) -> Any:
            symbols = {"delta": real("δ"), **{name: real(name) for name in self.parameters}}
            return condition(symbols, symbols["delta"])

        text = words.spelled(met).replace("<=", "≤").replace(">=", "≥")
        return text or f"the condition at {defined_at(condition)}"

    @cached_property
    def setting(self) -> Setting[Any]:
        fields = [(name, Real) for name in ("delta", "target", *self.parameters)]
        kind: Any = NamedTuple("Bounds", fields) if self.parameters else Target

        def bounds(delta: Real, *values: Real) -> Any:
            """Without values, each parameter is at the low end of its range."""
            values = values or tuple(each.low for each in self.parameters.values())
            named = self.values(given := kind(delta, 0, *values))
            return given._replace(target=self.share(named, named["delta"]))

        def capacity(bounds: Any) -> Any:
            return self.capacity(self._named(bounds)) if self.capacity else Fraction(1)

        def allows(bounds: Any, item: rules.Item, size: Real) -> Any:
            assert self.assume
            return self.assume(self.values(bounds), item, size)

        # The kernel reads from the annotations which symbols the bounds are a function of.
        bounds.__annotations__ = {**dict(fields[:1] + fields[2:]), "return": kind}
        return Setting(
            self.domain,
            standing_for(self.share, bounds),
            Model(multiplicative=self.multiplicative).accuracy,
            capacity=standing_for(self.capacity, capacity),
            allows=standing_for(self.assume, allows) if self.assume else allows_all,
        )

    def share_text(self) -> str:
        """The share as a formula. It is traced from the function, so the two cannot differ."""
        share = self._spelled(lambda bounds, real: bounds.target)
        return share or "share(δ)"

    def ratio_text(self) -> str:
        """The ratio, which is 1 over the share, as a formula."""
        ratio = self._spelled(lambda bounds, real: bounds.target, inverted=True)
        return ratio or "1/share(δ)"

    def provisos(self) -> str:
        """The words that follow a ratio, for the capacity and the assumption."""
        text = ""
        if self.capacity:
            capacity = self._spelled(lambda bounds, real: self.setting.capacity(bounds))
            text += f", with capacity {capacity or defined_at(self.capacity)} to the optimum's 1"
        if self.assume:

            def allowed(bounds: Any, real: Callable[..., Any]) -> bool:
                item = rules.Item(real("item.position", True), *map(real, _ITEM))
                return self.setting.allows(bounds, item, real("size"))

            text += f", if each item has {self._spelled(allowed) or defined_at(self.assume)}"
        return text

    def _spelled(
        self, code: Callable[[Any, Callable[..., Any]], Any], inverted: bool = False
    ) -> str:
        names = ("δ", *self.parameters)
        return words.spelled(
            lambda real: code(self.setting.bounds(*map(real, names)), real), inverted
        )


_ITEM = ("item.estimate", "item.low", "item.high")


def allows_all(bounds: Any, item: rules.Item, size: Real) -> bool:
    """The assumption of a statement that has no ``assume=``: every item is allowed."""
    return True


def standing_for(
    function: Callable[..., Any] | None, wrapper: Callable[..., Any]
) -> Callable[..., Any]:
    """Notes which user's function the wrapper calls, so that errors can name the user's line."""
    vars(wrapper)["stands_for"] = function
    return wrapper
