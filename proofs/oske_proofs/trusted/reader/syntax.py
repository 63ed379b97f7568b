"""Compiles a function's syntax tree again, in the form in which it is proved and run.

Syntax that means the same for a symbol as for a number is kept as it is. Syntax that might not is
turned into a call of `operations`. All other syntax is refused, once a run comes to it.
"""

import ast
import copy
import symtable
import warnings
from collections.abc import Iterator
from types import CodeType
from typing import Any, NamedTuple

from oske_proofs.trusted.reader.source import Definition
from oske_proofs.trusted.reader.values import KEEP_STATE

#: The name of the global that holds `operations`. Its space keeps a user's code from naming it.
OPERATIONS = "oske operations"

_KEPT = (
    *(ast.Return, ast.Yield, ast.YieldFrom, ast.Lambda, ast.arguments, ast.arg),
    *(ast.Call, ast.keyword, ast.AnnAssign, ast.ExceptHandler),
    *(ast.Assign, ast.NamedExpr, ast.Delete, ast.Global, ast.Nonlocal, ast.Expr, ast.Pass),
    *(ast.If, ast.IfExp, ast.For, ast.While, ast.Break, ast.Continue, ast.Assert, ast.Raise),
    *(ast.BoolOp, ast.UnaryOp, ast.boolop, ast.unaryop, ast.operator, ast.cmpop, ast.expr_context),
    *(ast.Tuple, ast.List, ast.Dict, ast.Slice, ast.Starred),
    *(ast.ListComp, ast.DictComp, ast.GeneratorExp, ast.comprehension),
    *(ast.match_case, ast.MatchAs, ast.MatchOr, ast.MatchSequence, ast.MatchStar),
)
_OPERATORS = {ast.Mod: "remainder", ast.Pow: "power"}
_TESTS = {ast.Is: "is_same", ast.IsNot: "is_same", ast.In: "is_in", ast.NotIn: "is_in"}


class Import(NamedTuple):
    """An import inside a function. It is carried out when the function is read."""

    module: str
    #: What ``from module import`` takes, or None for ``import module``.
    member: str | None
    #: The local name that it binds.
    name: str


class Compiled(NamedTuple):
    code: CodeType
    #: The names that it takes from outside, which the new code finds among its globals.
    names: list[str]
    #: Its imports, each by the global that is to hold the result.
    imports: dict[str, Import]
    #: Each dotted name in it, such as ``("math", "floor")``.
    dotted: set[tuple[str, ...]]
    #: Its text without comments, annotations or defaults.
    text: str


def compiled(definition: Definition, original: CodeType) -> Compiled:
    """Rewrites and compiles a function, without its defaults and decorators.

    The caller copies the defaults. The decorators already ran when the original was defined.
    """
    function = _bare(definition)
    declaration = _keeps_state(function, set(original.co_freevars))
    if declaration:
        function.body = [ast.Pass()]
    text = ast.unparse(function)
    tables = list(_tables(symtable.symtable(text, "", "exec")))[1:]
    symbols = [symbol for table in tables for symbol in table.get_symbols()]
    names = sorted({symbol.get_name() for symbol in symbols if symbol.is_global()})
    dotted = {path for node in ast.walk(function) if (path := _dotted(node))}

    rewriter = _Rewriter(set(names))
    function = rewriter.visit(function)
    if declaration:
        message = f"{type(declaration).__name__.lower()} {KEEP_STATE}"
        function.body = [_statement(_call(declaration, "refuse", message))]
    module = ast.fix_missing_locations(ast.Module([function], []))
    # Python showed any warnings when it first loaded the text.
    with warnings.catch_warnings(action="ignore"):
        outer = compile(module, original.co_filename, "exec", dont_inherit=True, optimize=0)
    [code] = [each for each in outer.co_consts if isinstance(each, CodeType)]
    code = code.replace(co_name=original.co_name, co_qualname=original.co_qualname)
    return Compiled(code, names, rewriter.imports, dotted, text)


def _bare(definition: Definition) -> Any:
    """A copy of the function as a ``def``, without all that was evaluated when it was defined."""
    definition = copy.deepcopy(definition)
    function: Any = ast.parse("def function(): pass").body[0]
    function.args = definition.args
    function.args.defaults = []
    function.args.kw_defaults = [None for _ in function.args.kwonlyargs]
    if isinstance(definition, ast.Lambda):
        function.body = [ast.copy_location(ast.Return(definition.body), definition.body)]
    else:
        function.name, function.body = definition.name, definition.body
    for node in ast.walk(function):
        if isinstance(node, ast.arg):
            node.annotation = None
        elif isinstance(node, ast.FunctionDef):
            node.returns = None
        elif isinstance(node, ast.AnnAssign):
            node.annotation = ast.copy_location(ast.Constant(None), node)
    return ast.copy_location(function, definition)


def _keeps_state(function: ast.FunctionDef, enclosing: set[str]) -> ast.stmt | None:
    """The ``global`` or ``nonlocal`` by which the function could assign outside itself."""
    nodes = list(ast.walk(function))
    only_read = {node.id for node in nodes if isinstance(node, ast.Name)}
    for node in nodes:
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            only_read.discard(node.id)
        # Definitions, imports, handlers and patterns bind the names in these fields.
        only_read -= {getattr(node, field, None) for field in ("name", "asname", "rest")}
    for node in nodes:
        if not isinstance(node, ast.Global | ast.Nonlocal):
            continue
        names = set(node.names)
        if names & enclosing or (isinstance(node, ast.Global) and names - only_read):
            return node
    return None


def _tables(table: symtable.SymbolTable) -> Iterator[symtable.SymbolTable]:
    yield table
    for child in table.get_children():
        yield from _tables(child)


def _dotted(node: ast.AST) -> tuple[str, ...]:
    if isinstance(node, ast.Name):
        return (node.id,)
    if isinstance(node, ast.Attribute) and (owner := _dotted(node.value)):
        return *owner, node.attr
    return ()


def _operation(name: str) -> ast.Attribute:
    return ast.Attribute(ast.Name(OPERATIONS, ast.Load()), name, ast.Load())


def _call(place: ast.AST, name: str, *arguments: ast.expr | str) -> ast.Call:
    given = [ast.Constant(each) if isinstance(each, str) else each for each in arguments]
    call = ast.copy_location(ast.Call(_operation(name), given, []), place)
    # A traceback would otherwise name the last line of a long statement.
    call.end_lineno, call.end_col_offset = call.lineno, call.col_offset
    return call


def _statement(expression: ast.expr) -> ast.stmt:
    return ast.copy_location(ast.Expr(expression), expression)


def _refused(node: Any, message: str, place: ast.AST | None = None) -> Any:
    """Puts a refusal in front of the node.

    The node then never runs. It is kept so that the names which it binds stay local variables.
    """
    refusal = _call(place or node, "refuse", message)
    if isinstance(node, ast.stmt):
        return [_statement(refusal), node]
    return ast.copy_location(ast.BoolOp(ast.And(), [refusal, node]), node)


class _Rewriter(ast.NodeTransformer):
    def __init__(self, outside: set[str]) -> None:
        self._outside = outside
        self._function: ast.FunctionDef | None = None
        #: What the patterns of the present ``match`` name, to be checked before it.
        self._pattern_checks: list[ast.stmt] = []
        self.imports: dict[str, Import] = {}

    def generic_visit(self, node: ast.AST) -> Any:
        if isinstance(node, _KEPT):
            return self._inside(node)
        word = type(node).__name__.lower()
        return _refused(node, f"{word} is not allowed here; keep to if, for, while and return")

    def _inside(self, node: Any) -> Any:
        return super().generic_visit(node)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> Any:
        if getattr(node, "type_params", None):
            return _refused(node, "define a generic function at the top of the file")
        outer, self._function = self._function, node
        node = self._inside(node)
        self._function = outer
        return node

    def visit_Constant(self, node: ast.Constant) -> Any:
        if isinstance(node.value, bytes | complex):
            return _refused(node, "a constant must be a real number or a text")
        return node

    def visit_Name(self, node: ast.Name) -> Any:
        if not isinstance(node.ctx, ast.Load):
            return node
        if node.id.startswith("__") and not node.id.endswith("__"):
            return _refused(node, f"a class would rename {node.id}; drop an underscore")
        return _call(node, "usable", node) if node.id in self._outside else node

    def visit_Attribute(self, node: ast.Attribute) -> Any:
        if not isinstance(node.ctx, ast.Load):
            node.value = _call(node, "writable", self.visit(node.value), node.attr)
            return node
        match node.value, self._function:
            case ast.Call(ast.Name("super") as called, [], []), ast.FunctionDef(name, args) if (
                args.args
            ):
                own_class = self.visit(ast.copy_location(ast.Name("__class__", ast.Load()), node))
                instance = ast.Name(args.args[0].arg, ast.Load())
                return _call(node, "inherited", called, own_class, instance, node.attr, name)
        return _call(node, "attribute", self.visit(node.value), node.attr)

    def visit_Subscript(self, node: ast.Subscript) -> Any:
        node = self._inside(node)
        node.value = _call(node, "Indexed", node.value)
        return node

    def visit_BinOp(self, node: ast.BinOp) -> Any:
        node = self._inside(node)
        if name := _OPERATORS.get(type(node.op)):
            return _call(node, name, node.left, node.right)
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> Any:
        if type(node.op) not in _OPERATORS:
            return self._inside(node)
        if not isinstance(node.target, ast.Name):
            return _refused(node, "write this assignment out, as in a[0] = a[0] % 2")
        before = ast.copy_location(ast.Name(node.target.id, ast.Load()), node)
        after = ast.copy_location(ast.BinOp(before, node.op, node.value), node)
        return ast.copy_location(ast.Assign([node.target], self.visit(after)), node)

    def visit_Compare(self, node: ast.Compare) -> Any:
        if not any(type(test) in _TESTS for test in node.ops):
            return self._inside(node)
        if len(node.ops) > 1:
            return _refused(node, "is and in cannot stand in a chain; join the tests with and")
        node = self._inside(node)
        [test], [right] = node.ops, node.comparators
        holds = _call(node, _TESTS[type(test)], node.left, right)
        if isinstance(test, ast.IsNot | ast.NotIn):
            return ast.copy_location(ast.UnaryOp(ast.Not(), holds), node)
        return holds

    def visit_Set(self, node: ast.Set) -> Any:
        members = ast.List(self._inside(node).elts, ast.Load())
        return _call(node, "set_of", members)

    def visit_SetComp(self, node: ast.SetComp) -> Any:
        node = self._inside(node)
        return _call(node, "set_of", ast.ListComp(node.elt, node.generators))

    def visit_JoinedStr(self, node: ast.JoinedStr) -> Any:
        fields = [part for part in node.values if isinstance(part, ast.FormattedValue)]
        formats = [part for field in fields for part in getattr(field.format_spec, "values", [])]
        if not all(isinstance(part, ast.Constant) for part in formats):
            return _refused(node, "write the width and the places of a format as numbers")
        for field in fields:
            field.value = self.visit(field.value)
        return _call(node, "Text", node)

    def visit_Try(self, node: ast.Try) -> Any:
        if node.finalbody:
            return _refused(node, "finally could hide a refusal; leave it out", node.finalbody[0])
        for handler in node.handlers:
            if handler.type is None:
                message = "a bare except could catch a refusal; name the error, or test first"
                return _refused(node, message, handler)
        return self._inside(node)

    def visit_Import(self, node: ast.Import) -> Any:
        if any("." in alias.name and not alias.asname for alias in node.names):
            return _refused(node, "move this import to the top of the file")
        wanted = [Import(each.name, None, each.asname or each.name) for each in node.names]
        return [self._importing(each, node) for each in wanted]

    def visit_ImportFrom(self, node: ast.ImportFrom) -> Any:
        module = "." * node.level + (node.module or "")
        wanted = [Import(module, each.name, each.asname or each.name) for each in node.names]
        return [self._importing(each, node) for each in wanted]

    def _importing(self, wanted: Import, node: ast.stmt) -> ast.stmt:
        holder = f"import {len(self.imports)}"
        self.imports[holder] = wanted
        value = _call(node, "usable", ast.Name(holder, ast.Load()))
        return ast.copy_location(ast.Assign([ast.Name(wanted.name, ast.Store())], value), node)

    def visit_Match(self, node: ast.Match) -> Any:
        """A pattern can hold no call, so what it names is checked just before the ``match``."""
        outer, self._pattern_checks = self._pattern_checks, []
        node = self._inside(node)
        checks, self._pattern_checks = self._pattern_checks, outer
        return [*checks, node]

    def _check_before_match(self, operation: str, named: ast.expr) -> None:
        lookup: Any = ast.parse("lambda: 0", mode="eval").body
        lookup.body = self.visit(copy.deepcopy(named))
        ast.copy_location(lookup, named)
        self._pattern_checks.append(_statement(_call(named, operation, lookup)))

    def visit_MatchValue(self, node: ast.MatchValue) -> Any:
        self._check_before_match("check_pattern_value", node.value)
        return node

    def visit_MatchMapping(self, node: ast.MatchMapping) -> Any:
        for key in node.keys:
            self._check_before_match("check_pattern_value", key)
        node.patterns = [self.visit(pattern) for pattern in node.patterns]
        return node

    def visit_MatchClass(self, node: ast.MatchClass) -> Any:
        self._check_before_match("check_pattern_class", node.cls)
        for name in node.kwd_attrs:
            self._pattern_checks.append(_statement(_call(node, "check_name", name)))
        node.patterns = [self.visit(pattern) for pattern in node.patterns]
        node.kwd_patterns = [self.visit(pattern) for pattern in node.kwd_patterns]
        return node

    def visit_MatchSingleton(self, node: ast.MatchSingleton) -> Any:
        """``case True`` means ``is True``."""
        if node.value is None:
            return node
        test = _operation("IsTrue" if node.value else "IsFalse")
        return ast.copy_location(ast.MatchClass(test, [], [], []), node)
