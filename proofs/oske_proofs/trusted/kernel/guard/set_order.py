"""A set of texts or objects has another order in each process, so no constant may follow one."""

import ast
from collections.abc import Iterator

_BLIND_FUNCTIONS = ("all", "any", "len", "max", "min", "sorted", "sum")
_BLIND_METHODS = ("add", "discard", "remove", "update")


class SetOrder:
    """Is shown the statements as they ran, and keeps the names that were given a set."""

    def __init__(self) -> None:
        self._names: set[str] = set()

    def is_read_by(self, nodes: list[ast.AST]) -> bool:
        blind = {part for node in nodes for part in _blind_to_order(node)}
        for node in nodes:
            if isinstance(node, ast.Assign | ast.AnnAssign) and _makes_set(node.value):
                targets = node.targets if isinstance(node, ast.Assign) else [node.target]
                if all(isinstance(target, ast.Name) for target in targets):
                    self._names |= set(map(ast.unparse, targets))
                    blind |= {*targets, node.value}
        return any(self._is_set(node) and node not in blind for node in nodes)

    def _is_set(self, node: ast.AST) -> bool:
        return _makes_set(node) or getattr(node, "id", getattr(node, "attr", "")) in self._names


def _makes_set(node: ast.AST | None) -> bool:
    """But for one of plain whole numbers, whose order is always the same."""
    if isinstance(node, ast.Set):
        return any(type(getattr(member, "value", None)) is not int for member in node.elts)
    called = getattr(getattr(node, "func", None), "id", "")
    return isinstance(node, ast.SetComp) or called in ("set", "frozenset")


def _blind_to_order(node: ast.AST) -> Iterator[ast.AST | None]:
    """The parts of a node that it uses alike in any order."""
    if isinstance(node, ast.Compare):
        yield from (node.left, *node.comparators)
    elif isinstance(node, ast.Call) and getattr(node.func, "id", "") in _BLIND_FUNCTIONS:
        # Under a key, ties stay in the order in which they came.
        yield from () if any(word.arg != "reverse" for word in node.keywords) else node.args[:1]
    elif isinstance(node, ast.Attribute) and node.attr in _BLIND_METHODS:
        yield node.value
