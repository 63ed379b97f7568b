"""A user's theorem: a promise with its invariants, and the proof that the rules make of them."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from oske_spec.games import Ghost, Play, Scan
from oske_spec.promises import Promise

if TYPE_CHECKING:
    from oske_proofs.kernel.rules import Proof


@dataclass(frozen=True, eq=False)
class Theorem:
    """Stating one loads no kernel and no sympy, so the user's file stays quick to run."""

    promise: Promise
    scan_clauses: Mapping[str, Callable[[Scan], bool]]
    clauses: Mapping[str, Callable[[Play], bool]]
    ghost: Ghost

    def proof(self) -> "Proof":
        from oske_proofs.kernel.rules import competitive, invariant
        from oske_proofs.kernel.systems import Constants, Playing, Scanning

        algorithm, setting = self.promise.algorithm, self.promise.setting
        id = algorithm.name
        defined = {
            "the target is the share": lambda b: b.target == setting.bounds(b.delta).target,
            "the share is not negative": lambda b: b.target >= 0,
        }
        known = [invariant(id, Constants(setting), defined)]
        known.append(invariant(id, Scanning(algorithm, setting), self.scan_clauses, known))
        known.append(invariant(id, Playing(algorithm, setting, self.ghost), self.clauses, known))
        return competitive(id, replace(self.promise, ratio=self._ratio()), known, self.ghost)

    def _ratio(self) -> str:
        """The words are read off the function, so that the two cannot differ."""
        from oske_proofs.closed_forms import DELTA, closed_form
        from oske_proofs.kernel.tracing import Tracer

        def share(delta: Any) -> Any:
            return self.promise.setting.bounds(delta).target

        # If the function is faulty, the proof will say where.
        with suppress(Exception):
            tracer = Tracer()
            paths = tracer.explore(share, tracer.real("delta"))
            if sum(not isinstance(path.result, ArithmeticError) for path in paths) == 1:
                return f"1/({closed_form(share, DELTA)})"
        return "1/share(δ)"
