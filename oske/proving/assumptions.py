"""Finds a point of a theorem's domain at which no game meets its assumption."""

from oske.proving.display import value_text
from oske_proofs.trusted.kernel.obligations import Oracle, smtlib
from oske_proofs.trusted.kernel.tracing import Tracer, conjunction
from oske_proofs.trusted.smtlib import assertions, declarations
from oske_proofs.trusted.statements.first_item import can_come_first
from oske_proofs.trusted.statements.scope import Scope
from oske_spec.exact import Real


def assumption_warnings(scope: Scope, oracle: Oracle) -> list[str]:
    """Warn if the theorem's assumption cannot be met at some point of its domain.

    A theorem is true where no game meets its assumption, but there it says nothing.
    """
    varying = [name for name, each in scope.ranges.items() if not each.is_point]
    if scope.assume is None or not varying:
        return []
    answer = oracle.model(_question(scope), tuple(f"|{name}|" for name in varying))
    if answer.status == "unsat":
        return []
    if answer.status != "sat":
        return ["it was not decided whether games meet the assumption on the whole domain"]
    point = ", ".join(
        f"{'δ' if name == 'delta' else name} = {value_text(answer.values[f'|{name}|'])}"
        for name in varying
    )
    return [
        f"the assumption is met on a part of the domain only: at {point} no game with an item "
        "meets it, so there the theorem says nothing"
    ]


def _question(scope: Scope) -> str:
    """The SMT-LIB question: is there a point of the domain where no first item is allowed?"""
    tracer, setting = Tracer(), scope.setting
    point = [tracer.real(name) for name in scope.ranges]

    def met(estimate: Real, size: Real, *values: Real) -> bool:
        return can_come_first(setting, setting.bounds(*values), estimate, size)

    inside = tracer.holds(setting.domain.contains, *point)
    # These names contain a space, so they cannot clash with a parameter's.
    item = tracer.holds(met, tracer.real("first estimate"), tracer.real("first size"), *point)
    game = smtlib(tracer, [item])
    free = {symbol.text for symbol in point}
    bound = " ".join(
        f"({symbol} {sort})" for symbol, sort in declarations(game).items() if symbol not in free
    )
    facts = conjunction(*assertions(game))
    # A quantifier must bind something, even where the assumption names neither estimate nor size.
    none = f"(assert (forall ({bound} (|unused value| Real)) (not {facts})))"
    # The domain need not speak of each parameter, and each must be declared.
    mentions = [f"(= {symbol} {symbol})" for symbol in sorted(free)]
    return smtlib(tracer, [inside, *mentions]).replace("(check-sat)", f"{none}\n(check-sat)")
