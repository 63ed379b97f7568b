"""What is traced is what runs: any other code is refused, at the user's line."""

import ast
import linecache
import runpy
from contextlib import suppress
from fractions import Fraction
from textwrap import dedent

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from local_z3 import Z3

import oske
from oske.proving.claims import choose, stated_in, tracing
from oske_proofs.trusted.kernel import prover
from oske_proofs.trusted.kernel.refusals import TraceError
from oske_proofs.trusted.reader import library
from oske_proofs.trusted.reader.reading import Reading

HEAD = """\
import functools, itertools, math, operator, os, random, time
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from typing import NamedTuple
from oske.proofkit import *

HALF = Fraction(1, 2)
PARTS = {}

def wants(size):
    return True

def decide(plan, load, position, size):
    return wants(size) and fits(load, size)
"""
TAIL = """
Mine = theorem("mine", **{
    "decide": decide, "share": lambda delta: HALF, "assume": lambda item, size: size <= HALF,
    "invariant": {"all or enough": lambda s: s.load >= s.rival or s.load >= HALF}, **PARTS,
})
"""


@pytest.fixture
def judge(tmp_path):
    """The status of greedy's theorem, with this code in its file."""

    def status(code):
        (path := tmp_path / "mine.py").write_text(HEAD + dedent(code) + TAIL, "utf-8")
        with tracing():
            return prover.discharge(list(choose([path])), Z3, jobs=1)[0].status

    return status


def marked_line(code):
    lines = (HEAD + dedent(code)).split("\n")
    [number] = [number for number, line in enumerate(lines, 1) if line.endswith("#!")]
    return number


def wanting(expression, before=""):
    return f"{before}\ndef wants(size):\n    return {expression}  #!\n"


def deciding(body):
    lines = "".join(f"    {line}\n" for line in body.split("\n"))
    return f"def decide(plan, load, position, size):\n{lines}"


def remembering(start, update, before="", packs="True"):
    return (
        f"{before}\ndef decide(plan, load, position, size, memory):\n"
        f"  return {packs} and fits(load, size), {update}\nPARTS = dict(memory={start})\n"
    )


PLAN = """
class Plan(NamedTuple):
    target: Real
{}
def begin(target) -> Plan:
    return Plan(target)
PARTS = dict(begin=begin)
"""

IMPURE = {
    "a global": (deciding("global calls  #!\nreturn fits(load, size)"), "memory="),
    "a closure": (
        "def make(n=0):\n def wants(size):\n  nonlocal n  #!\n  n += 1\n  return n < 999\n"
        " return wants\nwants = make()\n",
        "memory=",
    ),
    "a list": (wanting("SEEN.append(1) or len(SEEN) < 999", "SEEN = []"), "changing a list"),
    "a dict": (wanting("not ONCE.update(n=ONCE['n'] + 1)", "ONCE = {'n': 999}"), "changing a list"),
    "a toggle": (wanting("not FLAGS.reverse()", "FLAGS = [0, 1]"), "changing a list"),
    "a default": ("def wants(size, seen=[]):\n  seen.append(1)  #!\n  return True\n", "changing"),
    "an attribute": ("def wants(size):\n  wants.called = 1  #!\n  return True\n", "keeps state"),
    "an object": (
        "class Tally:\n def __call__(self, size):\n  self.n = 1  #!\n  return True\n"
        "wants = Tally()\n",
        "keeps state",
    ),
    "an iterator": (
        wanting("next(COUNT) < 999", "COUNT = itertools.count()"),
        "COUNT cannot be used",
    ),
    "a generator": (wanting("next(G, True)", "G = (True for _ in range(999))"), "G cannot be used"),
    "a cached list": (
        wanting("f(1).append(1)", "f = functools.cache(lambda n: [])"),
        "keeps state",
    ),
    "chance": (wanting("random.random() > 1e-9"), "random="),
    "a generator of chance": (wanting("R.random() > 1e-9", "R = random.Random()"), "random="),
    "a set's order": (wanting("next(iter(S)) == 'a'", "S = {'a', 'b'}"), "no fixed order"),
    "a set of keys": (wanting("len({1: 1}.keys() & [1]) > 0"), "unsupported operand"),
    "chance, renamed": (wanting("draw() < 2", "from random import random as draw"), "random="),
    "chance, imported late": (
        deciding("from random import random  #!\nreturn random() < 2"),
        "random=",
    ),
    "a share that sets what decide reads": (
        "D = {0: 0}\ndef share(delta):\n if delta > 1: D[0] = 1  #!\n return HALF\n"
        "PARTS = dict(share=share)\nwants = lambda size: D[0] > 0\n",
        "changing a list",
    ),
    "a constructor, called again": (
        "class Count:\n def __init__(self, n): self.n = n\n"
        "class Tally(Count):\n def bump(self): super().__init__(self.n + 1)  #!\n"
        "T = Tally(0)\nwants = lambda size: T.bump() or T.n < 9999\n",
        "__init__ is no field",
    ),
    "a property's setter": (
        "class Box:\n def __init__(self): self.size = 0\n size = property()\n"
        " @size.setter\n def size(self, _): time.time()  #!\nwants = lambda size: bool(Box())\n",
        "time is not allowed",
    ),
    "a number from NumPy": (
        deciding("return position != N  #!") + "import numpy\nN = numpy.argmax([1, 2])\n",
        "into an int or a Fraction",
    ),
    "a number from gmpy2": (wanting("size != N", "import gmpy2\nN = gmpy2.mpq(1, 3)"), "Fraction"),
    "a comparison with no source": (
        wanting("Odd() != 1", "class Odd:\n __ne__ = eval('lambda self, other: False')"),
        "not at hand",
    ),
    "a refusal that Python swallows": (
        "def decide(plan, load, position, size):  #!\n try:\n"
        "  return len(list(itertools.islice([1], position))) == 0\n"
        " except ValueError:\n  return fits(load, size)\n",
        "a count that varies",
    ),
    "a descriptor": (
        "class Clamped:\n def __set__(self, box, value): pass\n"
        "class Box:\n top = Clamped()\n def __init__(self): self.top = 1  #!\n"
        "wants = lambda size: bool(Box())\n",
        "defines __set__",
    ),
    "a key with its own ==": (
        wanting(
            "Key(size) in {(2,): 1}",
            "class Key(NamedTuple):\n size: Real\n def __eq__(self, other): return True",
        ),
        "use a tuple as the key",
    ),
    "an abstract class": (
        wanting(
            "not isinstance((), Row)", "import abc\nclass Row(abc.ABC): pass\nRow.register(tuple)"
        ),
        "asking for this type",
    ),
    "rounded decimals": (wanting("Decimal(1) / 3 < 1", "from decimal import Decimal"), "Fraction"),
    "a clock": (wanting("time.time() > 0"), "time is not allowed"),
    "a file": (wanting("bool(open(__file__))"), "open is not allowed"),
    "the environment": (wanting("'X' not in os.environ"), "environ cannot be used"),
    "a module as a value": (wanting("[random][0].random() < 2"), "random is no field"),
    "a type": (wanting("not isinstance(size, Fraction)"), "every number alike"),
    "a type by name": (wanting("type(size) != Fraction"), "every number alike"),
    "a type by pattern": (
        "def wants(size):\n match size:\n  case Fraction():  #!\n   return False\n return True\n",
        "every number alike",
    ),
    "a class": (wanting("size.__class__ != Fraction"), "__class__ is no field"),
    "an attribute test": (wanting("not hasattr(size, 'numerator')"), "every number alike"),
    "an attribute getter": (wanting("operator.attrgetter('real')(1)"), "attrgetter is not"),
    "the symbol's own": (wanting("size.tracer != 0"), "tracer is no field"),
    "a denominator": (wanting("size.denominator < 999"), "denominator"),
    "identity": (wanting("size is not HALF"), "write =="),
    "text": (wanting("'/' not in str(size)"), "text may stand"),
    "an f-string": (wanting("'/' not in f'{size}'"), "text may stand"),
    "a percent format": (wanting("'/' not in '%s' % size"), "text may stand"),
    "a format method": (wanting("'/' not in '{}'.format(size)"), "text may stand"),
    "eval": (wanting("eval('True')"), "eval is not allowed"),
    "code with no file": (
        wanting("f(size)", "f = eval('lambda size: True')"),
        "in a file or a notebook",
    ),
    "a library": (wanting("statistics.mean([size]) < 2", "import statistics"), "mean is not"),
    "except": (
        deciding("try:\n  size < 0.1\nexcept Exception:  #!\n  pass\nreturn False"),
        "catch",
    ),
    "a bare except": (deciding("try:\n  size < 0.5\nexcept:  #!\n  pass\nreturn False"), "catch"),
    "finally": (deciding("try:\n  size < 0.5\nfinally:\n  return False  #!"), "finally"),
    "with": (deciding("with size:  #!\n  return False"), "with is not allowed"),
    "a property": (
        PLAN.format("    @property\n    def open(self): return time.time() > 0  #!")
        + deciding("return plan.open and fits(load, size)"),
        "time is not allowed",
    ),
    "a special method": (
        PLAN.format("    def __eq__(self, other): return time.time() > 0  #!")
        + deciding("return plan == 1"),
        "time is not allowed",
    ),
    "a number of its own": (
        wanting("size <= Odd(2)", "class Odd(Fraction): pass"),
        "may not derive from Fraction",
    ),
    "in an invariant": ("PARTS = dict(invariant={'a': lambda s: time.time() > 0})  #!\n", "time"),
    "in a share": (
        "PARTS = dict(share=lambda d: Fraction(random.randint(1, 1), 2))  #!\n",
        "random=",
    ),
    "in an assumption": ("PARTS = dict(assume=lambda item, size: id(size) > 0)  #!\n", "id is not"),
    "in a ghost": ("PARTS = dict(ghost=Ghost(0, lambda s, turn: hash(1)))  #!\n", "hash is not"),
    "the second lambda on a line": (
        "other, wants = (lambda size: True), (lambda size: time.time() > 0)  #!\n",
        "time is not allowed",
    ),
}

SLIPS = {
    "math.sqrt": (wanting("math.sqrt(size) >= 0"), "sqrt from oske.proofkit"),
    "a power of a half": (wanting("size ** HALF >= 0"), "sqrt from oske.proofkit"),
    "round to places": (wanting("round(size, 2) >= 0"), "scale the number"),
    "a key that varies": (wanting("len({size: 0}) > 0"), "compare with =="),
    "a rounded float": (wanting("size <= 1.1"), r'Fraction\("1.1"\)'),
    "a product with a float": (wanting("size * 0.5 <= 1"), "would round"),
    "True kept as 1": (
        "def decide(plan, load, position, size, done):\n"
        "  return done is not True and fits(load, size), size > 0  #!\nPARTS = dict(memory=0)\n",
        "start from False",
    ),
    "True kept as 1, in a pattern": (
        "def decide(plan, load, position, size, done):\n  match done:\n    case True:  #!\n"
        "      return False, True\n  return fits(load, size), size > 0\nPARTS = dict(memory=0)\n",
        "start from False",
    ),
    "a helper that comes later": (wanting("later(size)"), "define it before"),
    "a fraction of a size": (wanting("Fraction(size) >= 0"), "constants only"),
    "int / int": (deciding("return position / 2 >= 0  #!"), "Fraction"),
    "no return": ("def decide(plan, load, position, size):  #!\n  fits(load, size)\n", "return"),
    "no return in an invariant": (
        "def low(s):  #!\n  s.load >= 0\nPARTS = dict(invariant={'low': low})\n",
        "return missing",
    ),
    "no return in a scan": (
        PLAN.format("") + "def scan(plan, item):  #!\n  pass\nPARTS['scan'] = scan\n",
        "return missing",
    ),
    "None as the whole plan": (
        "def begin(target) -> Item | None:  #!\n  return None\n"
        "PARTS = dict(begin=begin, rescans=True)\n",
        "Only a field may be None",
    ),
    "a list as the plan": (
        "def begin(target) -> list:  #!\n  return []\nPARTS = dict(begin=begin)\n",
        "declare each field",
    ),
    "a share of 0": ("PARTS = dict(share=lambda delta: 0)  #!\n", "claims nothing"),
    "a float share": ("PARTS = dict(share=lambda delta: 0.4)  #!\n", r'Fraction\("0.4"\)'),
    "a float in a share": ("PARTS = dict(share=lambda d: 0.5 - 0 * d)  #!\n", "Fraction"),
    "a float capacity": ("PARTS = dict(capacity=lambda: 1.1)  #!\n", "Fraction"),
    "too few arguments": ("def decide(load, size):  #!\n  return False\n", "is called with"),
    "an unknown argument": (
        "def decide(plan, load, position, size, beta):  #!\n  return False\n",
        "beta",
    ),
    "an order without removal": (
        "def decide(plan, load, position, size):  #!\n  return Order(False)\n",
        "removal=",
    ),
    "no new memory": (
        "def decide(plan, load, position, size, memory):  #!\n  return False\n"
        "PARTS = dict(memory=0)\n",
        "the new memory",
    ),
    "a misspelt field": (deciding("return plan.targte > 0  #!"), "targte"),
    "a walk over the announcement": (
        "PARTS = dict(invariant={'a': lambda s: all(s.announcement)})  #!\n",
        "probe",
    ),
}


@pytest.mark.parametrize(("code", "advice"), (IMPURE | SLIPS).values(), ids=IMPURE | SLIPS)
def test_it_is_refused_at_the_users_line_with_what_to_do(judge, code, advice):
    with pytest.raises(oske.OskeError, match=advice) as refusal:
        judge(code)
    assert f"mine.py, line {marked_line(code)})" in str(refusal.value)


def test_a_module_beside_the_file_is_under_proof_too(judge, tmp_path):
    (tmp_path / "beside.py").write_text("import time\nwants = lambda size: time.time() > 0")
    with pytest.raises(oske.InputError, match=r"beside.py, line 2\)"):
        judge("from beside import wants")


PURE = {
    "as it is": "",
    "an assert": "def wants(size):\n  assert size >= 0, f'{size} is negative'\n  return True\n",
    "a print": "def wants(size):\n  print('size', size, f'{size}')\n  return True\n",
    "a table": wanting("any(size <= a for a in LIMITS['all'])", "LIMITS = {'all': [HALF, 1]}"),
    "a local list": "def wants(size):\n  a = []\n  a.append(size)\n  return max(a) >= 0\n",
    "a caught division": (
        "def wants(size):\n  try:\n    return 1 / size > 0\n"
        "  except ZeroDivisionError:\n    return True\n"
    ),
    "roots": wanting("sqrt(size) + sqrt(2) + sqrt(3) >= sqrt(sqrt(size) / 9)"),
    "a partial": "wants = functools.partial(lambda a, b, c: a <= b <= c, 0, c=1)\n",
    "a reduce": wanting("functools.reduce(operator.add, (size, 1)) > 0"),
    "a late import": "def wants(size):\n  import math\n  return math.floor(size) >= 0\n",
    "a remainder of constants": wanting("all(n % 2 in {0, 1} for n in range(3))"),
    "a dataclass": wanting(
        "Limit().allows(size)",
        "@dataclass(frozen=True)\nclass Limit:\n  top: Fraction = field(default=HALF)\n"
        "  def allows(self, size): return size <= self.top",
    ),
    "a class": wanting(
        "isinstance(Box(size), Box) and Box(size)._inside >= 0",
        "class Box:\n  def __init__(self, inside): self._inside = inside",
    ),
    "an enum": wanting("MODE is Mode.ON", "class Mode(Enum):\n  ON = 1\nMODE = Mode.ON"),
    "a method that is never called": PLAN.format("    def log(self): print(time.time())"),
    "a repr": PLAN.format("    def __repr__(self): return f'at {self.target}'"),
    "a clock that the proof never sees": "START = time.time()\n",
    "a decorator": (
        "def twice(f):\n  @functools.wraps(f)\n  def both(x): return f(x) and f(x)\n  return both\n"
        "wants = twice(wants)\n"
    ),
    "a cache": wanting("f(2) >= size", "f = functools.cache(lambda n: Fraction(1, n))"),
    "a cached constant": wanting("f() > 0", "f = functools.cache(lambda: len(os.environ))"),
    "a constant from outside": wanting("N > 0", "N = len(os.environ)"),
    "a global that is only read": "def wants(size):\n  global HALF\n  return size <= HALF\n",
    "rounding": wanting("round(size) >= 0 and int(size) >= 0 and size // 1 + size % 1 == size"),
    "exact floats": wanting("size <= 0.5 and size < math.inf"),
    "a set": wanting("size not in {2, 3} and len({size, 0}) > 0"),
    "an index that varies": deciding("return fits(load, size, (1, 1)[min(position, 1)])"),
    "a key that varies": deciding("return fits(load, size, {0: 1, 1: 1}[position % 2])"),
    "anything on a path that cannot occur": wanting("size >= 0 or random.random() < open('x')"),
    "no result on a path that cannot occur": "def wants(size):\n  if size >= 0:\n    return True\n",
    "a refusal where an invariant cannot be asked": (
        "PARTS = dict(invariant={'a': lambda s: s.load >= s.rival or s.load >= HALF\n"
        "  if s.load >= 0 else time.time()})\n"
    ),
    "a sum from 0": remembering("0", "memory + size"),
    "a sum from 0 in a tuple": remembering("(0, 0)", "(memory[0] + 1, memory[1] + size)"),
    "an Enum as the memory": remembering("Mode.A", "Mode.B", "Mode = Enum('Mode', 'A B C')"),
    "a frozen dataclass as the memory": remembering(
        "Seen()",
        "Seen(memory.total + size)",
        "@dataclass(frozen=True, slots=True)\nclass Seen:\n  total: float = 0",
    ),
    "an optional field": remembering(
        "Last(None)", "Last(size)", "class Last(NamedTuple):\n  size: Real | None"
    ),
    "a plan with no annotation": (
        "PARTS = dict(begin=lambda target: 0, scan=lambda plan, item: plan + item.estimate)\n"
    ),
    "an inherited __post_init__, and an InitVar": wanting(
        "size <= Box(1).top",
        "from dataclasses import InitVar\nclass Halved:\n"
        "  def __post_init__(self, whole, by): self.top = Fraction(whole, by)\n"
        "@dataclass\nclass Box(Halved):\n  whole: InitVar[int]\n  by: InitVar[int] = 2",
    ),
    "a constant set of numbers": wanting("size <= max(sorted(S))", "S = {1, HALF}"),
    "a cast": wanting("cast(Real, size) >= 0", "from typing import cast"),
    "a class as a member": wanting("Box().cut(size) == 0", "class Box:\n  cut = int"),
    "a default named delta": deciding("return fits(load, size)").replace("e):", "e, delta=1):"),
}


@pytest.mark.parametrize("code", PURE.values(), ids=PURE)
def test_pure_code_is_proved(judge, code):
    assert judge(code) == "proved"


GATE = """
class Fields(NamedTuple):
    closed: bool
class Plan(Fields):
    {}
def begin(target) -> Plan:
    return Plan(False)
def decide(plan, load, position, size):
    return not plan.closed and fits(load, size)
PARTS = dict(begin=begin, scan=lambda plan, item: plan._replace(closed=True))
"""

FALSE = {
    "an assert that can fail": "def wants(size):\n  assert size > 0\n  return True\n",
    "an assumption that can fail": "PARTS = dict(assume=lambda item, size: 1 / size >= 2)\n",
    "__new__": GATE.format("def __new__(cls, closed): return super().__new__(cls, False)"),
    "__repr__": GATE.format("def __repr__(self): return 'Plan(closed=False)'")
    + "PARTS['scan_invariant'] = {'open': lambda s: not s.plan.closed}\n",
    "__eq__": GATE.format("def __eq__(self, other): return True")
    + "PARTS['scan_invariant'] = {'open': lambda s: s.plan == Plan(False)}\n",
    "an index out of range": deciding("return fits(load, size, (1, 1)[position])"),
    "a missing key": deciding("return fits(load, size, {0: 1}[position])"),
    "the last member of an Enum": remembering(
        "Mode.A", "Mode.C", "Mode = Enum('Mode', 'A B C')", "memory is not Mode.C"
    ),
    "a field that is None": remembering(
        "Last(0)",
        "Last(None)",
        "class Last(NamedTuple):\n  size: Real | None",
        "memory.size is not None",
    ),
    "a comparison that total_ordering derives": wanting(
        "not Rank(1) > Rank(1)",
        "@functools.total_ordering\nclass Rank:\n  def __init__(self, n): self.n = n\n"
        "  def __lt__(self, other): return self.n < other.n",
    ),
    "the default of an __init__ that looks generated": wanting(
        "size <= Box().top",
        "@dataclass\nclass Box:\n  top: Fraction = HALF\n"
        "  def __init__(self, top=HALF / 5):\n    self.top = top",
    ),
    "a float of the first load": (
        "def no(s): return (s.load + 1) / 3 < (s.load + 1) * Fraction(1, 3)\n"
        "PARTS = dict(invariant={'no': no})\n"
    ),
}


@pytest.mark.parametrize("code", FALSE.values(), ids=FALSE)
def test_a_false_theorem_is_refuted_whatever_its_classes_say(judge, code):
    assert judge(code) == "refuted"


@pytest.mark.parametrize(
    ("leak", "expression"), [(str, "'|' in str(size)"), (hasattr, "hasattr(size, 'text')")]
)
def test_the_replay_alone_catches_code_that_tells_symbols_apart(
    judge, monkeypatch, leak, expression
):
    monkeypatch.setitem(library.KNOWN, id(leak), leak)
    with pytest.raises(oske.InputError, match=r"mine.py, line \d+\): on exact numbers"):
        judge(wanting(expression))


@pytest.mark.parametrize(
    "later",
    [
        "LIMITS[0] = 0",
        "LIMITS = [0]",
        "Box.top = 0",
        "BOX.low = 1",
        "Box.allows = lambda self, size: False",
        "wants.__code__ = (lambda size: False).__code__",
    ],
)
def test_nothing_that_happens_later_changes_a_statement(tmp_path, later):
    code = wanting(
        "size <= LIMITS[0] and BOX.allows(size)",
        "LIMITS = [1]\nclass Box:\n top = 1\n def __init__(self): self.low = 0\n"
        " def allows(self, size): return self.low <= size <= self.top\nBOX = Box()",
    )
    (path := tmp_path / "mine.py").write_text(HEAD + code + TAIL + later, "utf-8")
    [own] = stated_in(str(path))
    assert own.stated.constants["LIMITS"] == "[1]"
    assert prover.discharge([own.stated.proof()], Z3, jobs=1)[0].status == "proved"
    assert oske.run(["1/4"], ["1/4"], delta=0, algorithm=f"{path}:Mine").gain == Fraction(1, 4)


@pytest.mark.parametrize(
    "code",
    [
        deciding("if size < 0:\n  raise ValueError('negative')\nreturn fits(load, size)"),
        deciding("print(f'{position:3d}')\nreturn fits(load, size)"),
        "L = [1]\nwants = lambda size: L[0] > 0\nif __name__ == '__main__':\n  random.shuffle(L)\n",
        "S = {'a', 'bb'}\nN = len(sorted(S)[0]) + len(S) + ('a' in S)\nwants = lambda _: N == 4\n",
        "N = sum(n for n in {1, 2})\nwants = lambda size: N == 3\n",
        "def count():\n  seen = set()\n  seen.add('a')\n  return len(seen)\n"
        "N = count()\nwants = lambda size: N == 1\n",
        "import sys\nsys.path.append(os.path.dirname(__file__))\nSTARTED = time.time()\n",
    ],
)
def test_what_cannot_touch_a_game_does_not_stop_a_proof(judge, code):
    assert judge(code) == "proved"


def test_a_function_whose_file_has_changed_is_refused(tmp_path):
    (path := tmp_path / "changed.py").write_text("def wants(size):\n    return False\n")
    wants = runpy.run_path(str(path))["wants"]
    path.write_text("def wants(size):\n    return True\n")
    with pytest.raises(TraceError, match="has changed"):
        Reading().read(wants)


def test_a_notebook_cell_is_read_where_it_stands(monkeypatch):
    """As IPython does, the text is kept by linecache and each statement is compiled alone."""
    cell = "import math\nup, down = (lambda x: math.ceil(x)), (lambda x: math.floor(x))\n"
    monkeypatch.setitem(linecache.cache, "<cell 1>", (0, None, cell.splitlines(True), "<cell 1>"))
    names = {}
    for statement in ast.parse(cell).body:
        exec(compile(ast.Module([statement], []), "<cell 1>", "exec"), names)
    up, down = Reading().read((names["up"], names["down"]))
    assert (up(Fraction(1, 2)), down(Fraction(1, 2))) == (1, 0)


def test_a_function_that_pytest_has_rewritten_is_read():
    def halved(size):
        assert size >= 0
        return size / 2

    assert Reading().read(halved)(Fraction(1)) == Fraction(1, 2)
    with pytest.raises(AssertionError):
        Reading().read(halved)(-1)


def test_the_fingerprint_tells_code_and_constants_apart():
    def fingerprint(function):
        reading = Reading()
        reading.read(function)
        return reading.fingerprint

    def below(limit):
        return lambda size: size < limit

    assert fingerprint(below(1)) == fingerprint(below(1))
    others = below(1), below(2), below(True), below([1]), lambda size: size < 1
    assert len(set(map(fingerprint, others))) == len(others)


NUMBERS = ["size", "load", "load + size", "HALF", "1", "0", "position", "size * size", "1 - load"]
ODD_NUMBERS = [
    *("sqrt({})", "sqrt({} - HALF)", "1 / ({})", "math.floor({})", "({}) / 3", "abs({})"),
    *("({}) * 0.5", "round({})", "({}) ** 2", "safely(lambda: ({}) + 0.5)", "({}).real"),
]
ODD_TESTS = [
    *("not isinstance({}, Fraction)", "({}) is not HALF", "len(str({})) != 3", "tally({}) < 40"),
    *("random.random() + {} > 0.01", "hash({}) != 0", "({}) != 0.25"),
]
TOOLS = """
CALLS = []
def tally(number):
    CALLS.append(0)
    return len(CALLS)
def safely(code):
    try:
        return -code()
    except Exception:
        return 1
"""
plain = st.sampled_from(NUMBERS)
numbers = plain | st.builds(str.format, st.sampled_from(ODD_NUMBERS), plain)
tests = st.one_of(
    st.builds("{} >= 0".format, numbers),
    st.builds("{} <= {} + 2".format, numbers, numbers),
    st.builds(str.format, st.sampled_from(ODD_TESTS), plain),
)
GAMES = [["1/2"] * 3, ["0", "1/4", "1/2", "1/3"], ["1/7", "2/5", "0", "1/2", "1/10"], ["1/50"] * 60]


@pytest.mark.slow
def test_no_generated_algorithm_that_is_proved_fails_on_exact_numbers(judge, tmp_path):
    verdicts = []

    @settings(max_examples=40, suppress_health_check=list(HealthCheck))
    @given(st.lists(tests, min_size=1, max_size=2))
    def holds(conditions):
        status = "refused"
        with suppress(oske.InputError):
            status = judge(
                TOOLS + deciding(f"return {' and '.join(conditions)} and fits(load, size)")
            )
        verdicts.append(status)
        for sizes in GAMES if status == "proved" else ():
            outcome = oske.run(sizes, sizes, delta=0, algorithm=f"{tmp_path / 'mine.py'}:Mine")
            assert outcome.gain >= min(Fraction(1, 2), sum(map(Fraction, sizes)))

    holds()
    assert {"proved", "refuted", "refused"} <= set(verdicts)
