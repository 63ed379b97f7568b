"""The mutants of the spec, made with Cosmic Ray's operators."""

import ast
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import parso
from cosmic_ray.ast import ast_nodes
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.operator import Operator
from cosmic_ray.operators.provider import OperatorProvider

FILES = (
    "algorithms/*.py",
    "adversaries/*.py",
    "bounds.py",
    "classes.py",
    "per_item.py",
    "rules.py",
    "shelf.py",
)

# Cosmic Ray would also try "<<" and "is", which break on any fraction and so show nothing.
_COMPARISONS = "Lt_LtE Lt_Gt LtE_Lt LtE_GtE Gt_GtE Gt_Lt GtE_Gt GtE_LtE Eq_NotEq NotEq_Eq"
_OPERATORS = (
    *(f"ReplaceComparisonOperator_{change}" for change in _COMPARISONS.split()),
    *(f"ReplaceBinaryOperator_{change}" for change in ("Add_Sub", "Sub_Add", "Mul_Div", "Div_Mul")),
    *("ReplaceUnaryOperator_Delete_Not", "ReplaceUnaryOperator_Delete_USub", "AddNot"),
    *("ReplaceAndWithOr", "ReplaceOrWithAnd", "ReplaceTrueWithFalse", "ReplaceFalseWithTrue"),
    "NumberReplacer",
)


class SwapOpposites(Operator):  # type: ignore[misc]
    """``min`` for ``max`` and ``floor`` for ``ceil``, which are operators to this spec."""

    _NAMES = (("min", "max"), ("max", "min"), ("floor", "ceil"), ("ceil", "floor"))

    def mutation_positions(self, node: Any) -> Iterator[Any]:
        if node.type == "name" and node.value in dict(self._NAMES) and node.get_next_leaf() == "(":
            yield node.start_pos, node.end_pos

    def mutate(self, node: Any, index: int) -> Any:
        node.value = dict(self._NAMES)[node.value]
        return node

    @classmethod
    def examples(cls) -> tuple[()]:
        return ()


@dataclass(frozen=True)
class Mutant:
    #: Relative to oske_spec.
    file: str
    #: The enclosing definition and the line as changed. Edits elsewhere leave it the same.
    change: str
    source: str
    #: The lines of the enclosing function, or of the whole file for code that runs on import.
    lines: range
    runs_on_import: bool = False

    def __str__(self) -> str:
        return f"{self.file}: {self.change}"


def mutants(spec: Path) -> list[Mutant]:
    files = [path for pattern in FILES for path in sorted(spec.glob(pattern))]
    return [
        mutant
        for path in files
        for mutant in mutants_of(path.relative_to(spec).as_posix(), path.read_text("utf-8"))
    ]


def mutants_of(file: str, source: str) -> Iterator[Mutant]:
    tree = ast.parse(source)
    nodes = list(ast_nodes(parso.parse(source)))
    seen: Counter[str] = Counter()
    for operator in (*(OperatorProvider()[name]() for name in _OPERATORS), SwapOpposites()):
        places = [start for node in nodes for start, _ in operator.mutation_positions(node)]
        for occurrence in range(len(places)):
            changed = mutate_code(source, operator, occurrence)
            pairs = enumerate(zip(source.split("\n"), changed.split("\n"), strict=True), 1)
            number, text = next((at, _tidy(new)) for at, (old, new) in pairs if old != new)
            name, lines = _enclosing(tree, number)
            # Neither a class's options nor the wording of a statement is mathematics.
            if not text.startswith("@") and not name.endswith(".text"):
                change = f"{name}: {text}"
                seen[change] += 1
                repeat = f" ({seen[change]})" if seen[change] > 1 else ""
                yield Mutant(file, change + repeat, changed, lines or range(len(source)), not lines)


def _tidy(line: str) -> str:
    """Cosmic Ray puts a space before each token that it changes."""
    return re.sub(r"(\w=-?|[(\[]) ", r"\1", " ".join(line.split()))


def _enclosing(scope: ast.Module | ast.ClassDef, line: int) -> tuple[str, range | None]:
    for node in scope.body:
        start = min(part.lineno for part in (node, *getattr(node, "decorator_list", ())))
        if line in (lines := range(start, (node.end_lineno or 0) + 1)):
            if isinstance(node, ast.FunctionDef):
                return node.name, lines
            if isinstance(node, ast.ClassDef):
                name, inner = _enclosing(node, line)
                return f"{node.name}.{name}", inner
            if isinstance(node, ast.Assign | ast.AnnAssign):
                target = node.targets[0] if isinstance(node, ast.Assign) else node.target
                return ast.unparse(target), None
    return "", None
