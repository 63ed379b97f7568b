"""A function's formula as Python text, found by tracing it."""

from collections.abc import Callable
from typing import Any

from oske_proofs.trusted.kernel.symbols import Term
from oske_proofs.trusted.kernel.tracing import Run, Tracer, failed
from oske_proofs.trusted.smtlib import Tree, parse

#: How tightly each operator binds, as in Python.
_BINDS = {"ite": 0, "or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "*": 6, "/": 6, "**": 8}
_BINDS |= dict.fromkeys(("<=", "<", "=", "!=", ">", ">="), 4)
_OPPOSITE = {"<=": ">", "=": "!="}


class _Speller(Tracer):
    """Keeps each root, quotient and floor as it is written, where a proof gives it a symbol."""

    def root(self, value: Term) -> Term:
        return Term(self, f"(sqrt {value})")

    def floor(self, value: Term) -> Term:
        return Term(self, f"(floor {value})", whole=True)

    def quotient(self, top: Term, bottom: Term) -> Term:
        return Term(self, f"(/ {top} {bottom})")


def spelled(code: Callable[[Callable[..., Any]], Any], inverted: bool = False) -> str:
    """What ``code(symbol)`` gives, where ``symbol(name, whole=False)`` is any number.
    With ``inverted``, it is 1 over that.

    It is empty if the code cannot be traced; a proof will then say why.

    >>> spelled(lambda symbol: max(1 - 2 * symbol("δ"), 0))
    'max(0, 1 - 2*δ)'
    >>> spelled(lambda symbol: (1 - symbol("δ")) / 2, inverted=True)
    '2/(1 - δ)'
    """
    tracer = _Speller()

    def symbol(name: str, whole: bool = False) -> Any:
        return tracer.whole(name) if whole else tracer.real(name)

    try:
        runs = [run for run in tracer.explore(code, symbol) if not failed(run)]
        if all(type(run.result) is bool for run in runs):
            return python(tracer.holds(lambda: code(symbol)))
        tree = _tidied(parse(_cases(tracer, runs)))
        return _written(_inverse(tree) if inverted else tree)
    except Exception:
        return ""


def _cases(tracer: Tracer, runs: list[Run], depth: int = 0) -> str:
    """The decision tree of the runs, without the tests whose other side is a fault."""
    if len(runs) == 1:
        return tracer.lift(runs[0].result).text
    atom = list(runs[0].choices)[depth]
    sides = ([run for run in runs if run.choices[atom] is choice] for choice in (True, False))
    texts = [_cases(tracer, side, depth + 1) for side in sides if side]
    if len(set(texts)) == 1:
        return texts[0]
    return f"(ite {atom} {texts[0]} {texts[1]})"


def python(text: str) -> str:
    """A formula of SMT-LIB as Python text.

    >>> python("(not (<= (* |size| (/ 1.0 2.0)) (- 1.0 (+ |a| |b|))))")
    'size/2 > 1 - (a + b)'
    """
    return _written(_tidied(parse(text)))


def _inverse(tree: Tree) -> Tree:
    match tree:
        case "1":
            return tree
        case ["/", "1", bottom]:
            return bottom  # type: ignore[no-any-return]
        case ["/", top, bottom]:
            return ["/", bottom, top]
        case _:
            return ["/", "1", tree]


def _is_constant(tree: Tree) -> bool:
    return tree[0].isdigit() if isinstance(tree, str) else all(map(_is_constant, tree[1:]))


def _tidied(tree: Tree) -> Tree:
    """The formula as a person would order it."""
    if isinstance(tree, str):
        return {"true": "True", "false": "False"}.get(tree, tree.removesuffix(".0"))
    match [tree[0], *map(_tidied, tree[1:])]:
        case ["not", [test, a, b]] if test in _OPPOSITE:
            return [_OPPOSITE[test], a, b]
        case ["ite", ["<=", a, b], yes, no] if [yes, no] in ([a, b], [b, a]):
            return ["min" if yes == a else "max", a, b]
        case ["*", a, b] if a == b:
            return ["**", a, "2"]
        case ["*", a, "1"] | ["+", a, "0"]:
            return a
        case ["*", a, ["/", "1", b]] if _is_constant(b):
            return ["/", a, b]
        case ["*", a, b] if _is_constant(b):
            return ["*", b, a]
        case ["+", a, ["-", b]]:
            return ["-", a, b]
        case ["-", "0", a]:
            return ["-", a]
        case tidy:
            return tidy


def _written(tree: Tree, least: int = 0) -> str:
    """The tree as Python text, in parentheses if it binds less tightly than ``least``."""
    if isinstance(tree, str):
        return tree.strip("|")
    head, *parts = tree
    if head not in _BINDS:
        return f"{head}({', '.join(map(_written, parts))})"
    binds = _BINDS[head]
    if head == "ite":
        test, yes, no = parts
        text = f"{_written(yes, binds + 1)} if {_written(test, binds + 1)} else {_written(no)}"
    elif len(parts) == 1:
        text = ("not " if head == "not" else head) + _written(parts[0], binds + 1)
    else:
        # (a**b)**c needs its parentheses on the left, and a - (b - c) on the right.
        left = binds + 1 if head == "**" else binds
        right = binds + 1 if head in ("-", "/") else binds
        operands = [_written(parts[0], left), *(_written(part, right) for part in parts[1:])]
        sign = "==" if head == "=" else head
        text = (sign if binds >= _BINDS["*"] else f" {sign} ").join(operands)
    return f"({text})" if binds < least else text
