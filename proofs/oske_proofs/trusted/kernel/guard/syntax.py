"""What the text of a function under proof may contain."""

import ast
import sys
from collections.abc import Collection, Mapping
from enum import Enum
from types import ModuleType
from typing import Any, NamedTuple, NoReturn

from oske_proofs.trusted.kernel.guard.source import Function
from oske_proofs.trusted.kernel.places import TraceError

_PLAIN = (
    *(ast.FunctionDef, ast.Lambda, ast.arguments, ast.arg, ast.Return, ast.Yield, ast.YieldFrom),
    *(ast.Assign, ast.NamedExpr, ast.Delete, ast.Expr, ast.Pass, ast.keyword),
    *(ast.If, ast.IfExp, ast.For, ast.While, ast.Break, ast.Continue, ast.match_case, ast.Match),
    *(ast.BoolOp, ast.UnaryOp, ast.boolop, ast.operator, ast.unaryop, ast.expr_context),
    *(ast.Constant, ast.Tuple, ast.List, ast.Dict, ast.Subscript, ast.Slice, ast.Starred),
    *(ast.ListComp, ast.DictComp, ast.GeneratorExp, ast.comprehension, ast.pattern),
)
_CATCHABLE = (ArithmeticError, ZeroDivisionError, AssertionError)
_NUMBERS = ("builtins", "oske_spec.exact", "oske_spec.radicals")
_LOCAL = object()

STATE = "keep what must be remembered in the plan, or in the theorem's memory="
TEXT = "text may stand only in print(...), or as the message of an assert or raise"
TYPES = "treat every number alike, with arithmetic and comparisons"
_INSTEAD = {
    ast.Global: f"global keeps state between calls; {STATE}",
    ast.Set: "a set cannot hold a number that varies; use a tuple",
    ast.SetComp: "a set cannot hold a number that varies; use a list",
    ast.JoinedStr: TEXT,
}


class Use(NamedTuple):
    """A value from outside the function, as it is named there."""

    value: Any
    name: str
    line: int
    #: The module in which ``name`` is looked up, if it is not the function's own.
    module: ModuleType | None = None


class Reader(ast.NodeVisitor):
    """Refuses what is not allowed, and collects what the function refers to."""

    def __init__(self, file: str, outside: Mapping[str, Any], cells: Collection[str]) -> None:
        self._file, self._outside, self._cells = file, dict(outside), cells
        self._constructs = False
        self.uses: list[Use] = []
        #: By name, the line at which each attribute is read.
        self.attributes: dict[str, int] = {}
        self.stored: set[str] = set()

    def read(self, function: Function) -> None:
        name = getattr(function, "name", "")
        self._constructs = name in ("__init__", "__post_init__")
        for statement in function.body if isinstance(function.body, list) else [function.body]:
            # Only a message can call these.
            if name in ("__repr__", "__str__", "__format__") and type(statement) is ast.Return:
                self._message(statement.value)
            else:
                self.visit(statement)

    def _refuse(self, node: Any, why: str) -> NoReturn:
        raise TraceError(why, f"{self._file}:{node.lineno}")

    def generic_visit(self, node: ast.AST) -> None:
        if not isinstance(node, _PLAIN):
            plain = f"{type(node).__name__.lower()} is not allowed; keep to if, for and return"
            self._refuse(node, _INSTEAD.get(type(node), plain))
        super().generic_visit(node)

    def _visit_all(self, *nodes: ast.AST | None) -> None:
        for node in filter(None, nodes):
            self.visit(node)

    def _use(self, node: ast.AST) -> Use | None:
        """What a name, or a name in a module, stands for. None if it is not from outside."""
        if isinstance(node, ast.Name) and node.id in self._outside:
            return Use(self._outside[node.id], node.id, node.lineno)
        if isinstance(node, ast.Attribute) and isinstance(
            it := self._value(node.value), ModuleType
        ):
            if not hasattr(it, node.attr):
                self._refuse(node, f"{it.__name__} has no {node.attr}")
            return Use(getattr(it, node.attr), node.attr, node.lineno, it)
        return None

    def _value(self, node: ast.AST) -> Any:
        if isinstance(node, ast.Constant):
            return node.value
        return use.value if (use := self._use(node)) else _LOCAL

    def visit_Name(self, node: ast.Name) -> None:
        self.uses += filter(None, [self._use(node)])

    def visit_Attribute(self, node: ast.Attribute) -> None:
        owner = node.value
        if not isinstance(node.ctx, ast.Load):
            if not (self._constructs and isinstance(owner, ast.Name) and owner.id == "self"):
                self._refuse(node, f"setting an attribute keeps state; {STATE}")
            self.stored.add(node.attr)
        elif use := self._use(node):
            self.uses.append(use)
        elif isinstance(owner, ast.Call) and self._value(owner.func) is super:
            if node.attr not in ("__new__", "__init__"):
                self.attributes.setdefault(node.attr, node.lineno)
            self._visit_all(*owner.args)
        else:
            self.attributes.setdefault(node.attr, node.lineno)
            self.visit(owner)

    def visit_Call(self, node: ast.Call) -> None:
        called = node.func
        if self._value(called) is print and all(
            each.arg in ("sep", "end") for each in node.keywords
        ):
            for argument in (*node.args, *(each.value for each in node.keywords)):
                self._message(argument)
        elif self._value(called) is isinstance and len(node.args) == 2:
            self._own_class(node.args[1])
            self.visit(node.args[0])
        elif isinstance(called, ast.Call) and self._value(called.func) is type:
            if len(called.args) != 1 or isinstance(called.args[0], ast.Starred):
                self._refuse(node, "define the class at the top of the file")
            self._visit_all(*called.args, *node.args, *node.keywords)  # Another of its kind.
        else:
            self._visit_all(called, *node.args, *node.keywords)

    def _own_class(self, node: ast.expr) -> None:
        """No number and no symbol is an instance of it."""
        for each in node.elts if isinstance(node, ast.Tuple) else [node]:
            kind = self._value(each)
            if type(kind) is not type or kind.__module__.startswith(_NUMBERS):
                self._refuse(each, f"asking for a number's type tells a proof from a run; {TYPES}")
            self.visit(each)

    def visit_MatchClass(self, node: ast.MatchClass) -> None:
        self._own_class(node.cls)
        names = (*getattr(self._value(node.cls), "__match_args__", ()), *node.kwd_attrs)
        self.attributes |= dict.fromkeys(names, node.lineno)
        self._visit_all(*node.patterns, *node.kwd_patterns)

    def visit_Compare(self, node: ast.Compare) -> None:
        self.visit(node.left)
        lefts = [node.left, *node.comparators[:-1]]
        for left, test, right in zip(lefts, node.ops, node.comparators, strict=True):
            if isinstance(test, ast.Is | ast.IsNot) and not any(map(self._unique, (left, right))):
                self._refuse(node, "is asks for identity; write ==, or exists(item) for NO_ITEM")
            searched = isinstance(test, ast.In | ast.NotIn) and isinstance(right, ast.Set)
            self._visit_all(*getattr(right, "elts", ()) if searched else [right])

    def _unique(self, node: ast.expr) -> bool:
        """It is a truth value, or something that no state holds and no arithmetic makes."""
        if isinstance(node, ast.Attribute) and isinstance(self._value(node.value), type(Enum)):
            return True
        if isinstance(node, ast.Compare) or type(value := self._value(node)) is bool:
            return True
        return value is not _LOCAL and not hasattr(value, "__add__")

    def visit_BinOp(self, node: ast.BinOp) -> None:
        self._no_format(node, node.op, node.left, node.right)
        self._visit_all(node.left, node.right)

    def visit_AugAssign(self, node: ast.AugAssign) -> None:
        self._no_format(node, node.op, node.target, node.value)
        self._visit_all(node.target, node.value)

    def _no_format(self, node: ast.AST, operator: ast.operator, *operands: ast.expr) -> None:
        if isinstance(operator, ast.Mod) and int not in (type(self._value(o)) for o in operands):
            self._refuse(node, "% may make text; write a - b * math.floor(a / Fraction(b))")

    def _message(self, node: ast.AST | None) -> None:
        """Text for people, which the code cannot read back."""
        if isinstance(node, ast.Call) and self._value(node.func) in (str, repr, format):
            self._visit_all(*node.args, *node.keywords)
        elif isinstance(node, ast.JoinedStr | ast.FormattedValue | ast.BinOp):
            for part in ast.iter_child_nodes(node):
                self._message(part)
        else:
            self._visit_all(node)

    def visit_Assert(self, node: ast.Assert) -> None:
        self.visit(node.test)
        self._message(node.msg)

    def visit_Raise(self, node: ast.Raise) -> None:
        call = node.exc if isinstance(node.exc, ast.Call) else None
        if call and getattr(self._value(call.func), "__module__", "") == "builtins":
            for argument in call.args:
                self._message(argument)
            self._visit_all(call.func, *call.keywords, node.cause)
        else:
            self._visit_all(node.exc, node.cause)

    def visit_Try(self, node: ast.Try) -> None:
        for handler in node.handlers:
            kinds = handler.type.elts if isinstance(handler.type, ast.Tuple) else [handler.type]
            if handler.name or not all(kind and self._value(kind) in _CATCHABLE for kind in kinds):
                why = "this except could catch the prover's refusal; catch only ZeroDivisionError"
                self._refuse(handler, f"{why} or ArithmeticError, without as, or test first")
            self._visit_all(*handler.body)
        if node.finalbody:
            self._refuse(node.finalbody[0], "finally could hide the prover's refusal; leave it out")
        self._visit_all(*node.body, *node.orelse)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> None:
        self._visit_all(node.target, node.value)

    def visit_Nonlocal(self, node: ast.Nonlocal) -> None:
        if set(node.names) & set(self._cells):
            self._refuse(node, f"nonlocal keeps state between calls; {STATE}")

    def visit_ImportFrom(self, node: ast.ImportFrom) -> None:
        if node.level or not (module := sys.modules.get(node.module or "")):
            self._refuse(node, "move this import to the top of the file")
        for name in (alias.name for alias in node.names):
            self.uses.append(Use(getattr(module, name, module), name, node.lineno, module))

    def visit_Import(self, node: ast.Import) -> None:
        for alias in node.names:
            if alias.name not in ("math", "fractions"):
                self._refuse(node, "move this import to the top of the file")
            self._outside[alias.asname or alias.name] = sys.modules[alias.name]
