"""Generated functions do the same in Python, as a copy on numbers, and as a copy on symbols."""

import ast
import linecache
import math
import operator
import re
from collections import Counter
from fractions import Fraction
from textwrap import indent

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from oske_proofs.trusted.kernel.refusals import TraceError
from oske_proofs.trusted.kernel.symbols import Term
from oske_proofs.trusted.kernel.tracing import FAULTS, Tracer
from oske_proofs.trusted.reader import syntax
from oske_proofs.trusted.reader.reading import Reading
from oske_proofs.trusted.smtlib import parse
from oske_spec import states

HEAD = """\
import bisect, dataclasses, enum, functools, itertools, math, operator
from fractions import Fraction
from typing import NamedTuple

HALF, LIMITS = Fraction(1, 2), [Fraction(1, 4), 1, 2]
TABLE, KEYS = {0: 3, 1: 5, (0, 1): 7}, {8, 0, 2}

class Pair(NamedTuple):
    left: Fraction
    right: Fraction = HALF
    @property
    def gap(self): return self.left - self.right

@dataclasses.dataclass(frozen=True, order=True)
class Span:
    low: Fraction
    high: Fraction = 1
    def __post_init__(self): assert self.low != 7
    @classmethod
    def around(cls, middle): return cls(middle - 1, middle + 1)

class Phase(enum.Enum):
    EARLY, LATE = 0, 1
    def other(self): return Phase(1 - self.value)

class Tally:
    step = 2
    def __init__(self, total): self.total = total
    def add(self, amount):
        self.total += amount * self.step
        return self.total

class Doubled(Tally):
    def __init__(self, total): super().__init__(2 * total)
    def add(self, amount): return super().add(amount) + 1

@functools.cache
def one_in(count): return Fraction(1, count)

def scaled(factor): return lambda value, shift=0: factor * value + shift

TRIPLE, SHIFTED, FIXED = scaled(3), functools.partial(scaled(1), shift=HALF), Tally(4)
"""

#: <N> is a number, <W> a whole one, <B> a truth value, <L> a list, and <S> a block of statements.
LEAVES = {
    "N": ["x", "y", "x", "y", "a", "HALF", "n", "1", "0", "FIXED.total"],
    "W": ["n", "n", "0", "1", "2", "-1"],
    "B": ["x <= y", "n > 0", "True", "a == y"],
    "L": ["seen", "[x, y]", "LIMITS", "[]"],
    "S": ["a = x", "pass", "seen.append(y)", "a += 1"],
}
FORMS = {
    "N": [
        *("(<N> + <N>)", "(<N> - <N>)", "(<N> * <N>)", "(<N> / <N>)", "(<N> % <N>)", "(-<N>)"),
        *("(+<N>)", "(<N>) ** 2", "(<N>) ** 0", "(<N>) ** -1", "pow(<N>, 3)", "abs(<N>)", "<W>"),
        *("min(<N>, <N>)", "max(<N>, 0.5)", "sum(<L>)", "<L>[<W>]", "divmod(<N>, <N>)[1]"),
        *("(<N> if <B> else <N>)", "(<N> or <N>)", "(<N> and <N>)", "(a := <N>)", "(<N> + (<B>))"),
        *("Fraction(<W>, <W>)", "TABLE[<W>]", "TABLE[0, <W>]", "{0: <N>, **TABLE}[<W>]"),
        *("{k: x * k for k in range(2)}[<W>]", "Pair(<N>).gap", "Pair(right=<N>, left=y)[1]"),
        *("Pair(x)._replace(left=<N>).left", "Span.around(<N>).high", "Doubled(<N>).add(<N>)"),
        *("dataclasses.replace(Span(x), high=<N>).high", "TRIPLE(<N>)", "SHIFTED(<N>)"),
        *("(lambda x, *rest, k=a: x + k + len(rest))(<N>, *<L>)", "one_in(3)", "math.prod(<L>)"),
        *("next((e for e in <L> if e > y), 0)", "functools.reduce(operator.add, <L>, 0)"),
        *("getattr(Pair(<N>), 'left')", "[lambda: e for e in (x, y)][0]()", "(<N> * 0.5)"),
    ],
    "W": [
        *("(<W> + <W>)", "(<W> * <W>)", "(<N> // <N>)", "(<W> % <W>)", "int(<N>)", "round(<N>)"),
        *("math.floor(<N>)", "math.ceil(<N>)", "math.trunc(<N>)", "len(<L>)", "len({<N>, <N>})"),
        *("<L>.count(<N>)", "<L>.index(<N>)", "bisect.bisect_left(LIMITS, <N>)", "(<W> & 1)"),
        *("len({e for e in <L>})", "(Phase.LATE if <B> else Phase.EARLY).other().value"),
    ],
    "B": [
        *("<N> < <N>", "<N> <= <N> < <N>", "<N> == <N>", "<N> != <N>", "<N> >= 0.25", "not <N>"),
        *("<N> < math.inf", "<N> > -math.inf", "(<B> and <B>)", "(<B> or <B>)", "bool(<N>)"),
        *("<N> in <L>", "<N> not in {0, HALF}", "<N> in KEYS", "<N> in TABLE", "<W> in range(2)"),
        *("<N> in TABLE.keys()", "(<B>) is True", "<N> is None", "<N> is not True", "<N> == None"),
        *("any(e > <N> for e in <L>)", "all(<L>)", "<L> < <L>", "Span(<N>) <= Span(y)"),
        *("Pair(<N>) == (x, HALF)", "isinstance(<N>, Pair)", "((<B>) ^ (<B>))", "<L> is seen"),
    ],
    "L": [
        *("[<N>, *<L>]", "(<L> + <L>)", "<L>[1:]", "<L>[::-1]", "sorted(<L>, key=abs)"),
        *("[e * <N> for e in <L> if e != y]", "[p + q for p, q in zip(<L>, <L>)]"),
        *("[x for x in (y, a) for _ in range(2)]", "list(itertools.accumulate(<L>))"),
        *(
            "list(map(int, <L>))",
            "[i * e for i, e in enumerate(<L>)]",
            "list(Pair(<N>))",
            "[*KEYS]",
        ),
    ],
    "S": [
        *("a = <N>", "a: Fraction = <N>", "a -= <N>", "a %= <N>", "a **= 2", "x, y = y, <N>"),
        *("a, *seen = <L>", "seen[<W>] = <N>", "seen[<W>] += <N>", "del seen[<W>]", "seen = <L>"),
        *("alias = seen\nalias += [<N>]", "<S>\n<S>", "return <N>", "return <B>, Pair(<N>)"),
        *("assert <B>, f'{x!r} and {n:3d}'", "if <B>:\n raise ValueError('at %s' % y + str(x))"),
        "if <B>:\n <S>\nelif <B>:\n <S>\nelse:\n <S>",
        "for e in tuple(<L>):\n if <B>:\n  continue\n a += e\n if <B>:\n  break\nelse:\n <S>",
        "left = 3\nwhile <B> and (left := left - 1):\n a = <N>",
        "try:\n <S>\nexcept (ArithmeticError, LookupError):\n <S>\nelse:\n <S>",
        "try:\n <S>\nexcept ValueError as error:\n raise AssertionError from error",
        "def bump(by: int = 1) -> None:\n nonlocal a\n a += by\nbump(<N>)",
        "def walk():\n yield a\n yield from seen\nlazy = walk()\na = <N>\nseen = list(lazy)",
        "def half():\n global HALF\n return HALF\na = half()",
        "import math as m\nfrom math import floor\na = m.ceil(<N>) + floor(y)",
        "box = Tally(<N>)\nother = box\nother.step = 3\na = box.add(y)",
        "match <W>:\n case 0 | 1 | None:\n  <S>\n case k if k > y:\n  a = k\n case _:\n  <S>",
        "match <L>:\n case [first, *seen]:\n  a = first\n case []:\n  <S>",
        "match Pair(<N>), <B>:\n case Pair(0, right=a), True:\n  <S>\n case _, False:\n  <S>",
        "match {'k': <N>}, Phase.LATE:\n case {'k': a}, Phase.LATE as phase:\n  a += phase.value",
    ],
}


def filled(form, depth, random):
    def part(hole):
        blanks, kind = hole[1], hole[2]
        choices = FORMS[kind] if depth > 0 and random.random() < 0.6 else LEAVES[kind]
        inner = filled(random.choice(choices), depth - 1, random)
        return indent(inner, blanks) if kind == "S" else blanks + inner

    return re.sub(r"( *)<([NWBLS])>", part, form)


def programs(random):
    """One for each form, so that each is tried however the draws fall."""
    for kind, forms in FORMS.items():
        for form in forms:
            statement = form if kind == "S" else f"return a, x, tuple(seen), *[{form}]"
            if kind == "L":
                statement = f"return tuple({form})"
            body = filled(f"a, seen = y, [x, 1]\n<S>\n{statement}", random.randint(0, 2), random)
            yield f"def function(x, y, n):\n{indent(body, ' ')}\n return a, x, tuple(seen)\n"


@pytest.fixture(scope="module")
def define():
    """Gives the function that a text defines, beside the names of HEAD."""
    names, files = {"__name__": __name__}, []

    def run(text):
        files.append(file := f"<generated {len(files)}>")
        linecache.cache[file] = 0, None, text.splitlines(keepends=True), file
        exec(compile(text, file, "exec"), names)
        return names.get("function")

    run(HEAD)
    yield run
    for file in files:
        linecache.cache.pop(file, None)


class AtOnePoint(Tracer):
    """Takes the one path that these values of the symbols take."""

    def __init__(self, point):
        super().__init__()
        self.point = point

    def value(self, tree):
        if isinstance(tree, str):
            return self.point[tree] if tree in self.point else Fraction(tree)
        values = [self.value(part) for part in tree[1:]]
        return -values[0] if len(values) == 1 else OPERATORS[tree[0]](*values)

    def branch(self, atom):
        return self.value(parse(atom))

    def floor(self, value):
        self.point[(term := super().floor(value)).text] = math.floor(self.exact(value))
        return term

    def quotient(self, top, bottom):
        term = super().quotient(top, bottom)
        self.point[term.text] = Fraction(self.exact(top)) / self.exact(bottom)
        return term

    def exact(self, leaf):
        if type(leaf) is not Term:
            return leaf
        value = Fraction(self.value(parse(leaf.text)))
        assert value.denominator == 1 or not leaf.whole
        return int(value) if leaf.whole else value


OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
OPERATORS |= {"<=": operator.le, "=": operator.eq}


def outcome(function, arguments, exact=lambda leaf: leaf):
    """The type and value of each part of the result, or the type of the exception."""
    try:
        leaves = states.leaves(function(*arguments))
    except Exception as error:
        return type(error)
    return [(type(exact(leaf)), exact(leaf)) for leaf in leaves]


NUMBERS = [Fraction(n, 4) for n in (0, 1, 2, 2, 3, 4, 6, 10, -1, -2, -6)]


def compared(original, copy, x, y, n):
    """How the call ends, after checking that it ends alike in all three."""
    on_numbers = outcome(copy, (x, y, n))
    if on_numbers is TraceError:  # Python might now change a constant that all calls share.
        return "refused"
    assert on_numbers == outcome(original, (x, y, n))
    tracer = AtOnePoint({"|x|": x, "|y|": y, "|n|": n})
    symbols = tracer.real("x"), tracer.real("y"), tracer.whole("n")
    on_symbols = outcome(copy, symbols, tracer.exact)
    if isinstance(on_symbols, type) and not issubclass(on_symbols, FAULTS):
        return "refused"
    assert on_symbols == on_numbers
    return "fault" if isinstance(on_symbols, type) else "result"


@pytest.mark.filterwarnings("ignore::SyntaxWarning")
def test_the_copy_does_what_python_does_or_is_refused(define):
    seen, ends = set(), Counter()

    @settings(max_examples=4, phases=[Phase.generate])
    @given(st.randoms(use_true_random=True))
    def agrees(random):
        for text in programs(random):
            original = define(text)
            copy = Reading().read(original)
            seen.update(type(node) for node in ast.walk(ast.parse(text)))
            for _ in range(6):
                point = *random.choices(NUMBERS, k=2), random.randint(-2, 3)
                try:
                    ends[compared(original, copy, *point)] += 1
                except AssertionError as error:
                    error.add_note(f"{text}at {point}")
                    raise

    agrees()
    assert ends["result"] > 5 * ends["refused"] > 0
    assert ends["fault"] > 50
    rewritten = [getattr(ast, name[6:]) for name in vars(syntax._Rewriter) if name[:6] == "visit_"]
    allowed = (*syntax._KEPT, *rewritten)
    assert [kind for kind in allowed if not any(issubclass(each, kind) for each in seen)] == []
