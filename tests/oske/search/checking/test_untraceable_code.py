"""Each class here would pass if its untraceable line were overlooked."""

import pytest

BODY, TOP = 13, 3
#: These cases run until the worker gives up on them.
WAITS = pytest.mark.slow


@pytest.mark.slow
@pytest.mark.parametrize(
    ("top", "body", "line", "cause"),
    [
        ("", "float(size)", BODY, "into a float"),
        ("", "try: math.sqrt(size)\nexcept Exception: pass", BODY, "into a float"),
        ("", "while 1:\n  try: float(size); break\n  except: pass", BODY + 1, "into a float"),
        ("", "size ** 0.5", BODY, "takes a root"),
        ("", "size in {Fraction(1, 3)}", BODY, "as a key"),
        ("", "getattr(size, 'denominator', 1)", BODY, "reads .denominator"),
        ("", "str(size) == '1/3'", BODY, "into text"),
        ("", "size == {Fraction: 0.25}.get(type(size))", BODY, "calls type()"),
        ("", "list(map(type, [size]))", BODY, "uses type()"),
        ("kind = type", "kind(size) is Fraction and size == 0.25", BODY, "differently on exact"),
        ("from gmpy2 import mpq", "try: mpq(size)\nexcept TypeError: pass", BODY, "differently"),
        ("", "if str(size) == '1/3': print(size)", BODY, "into text"),
        ("def log(text): assert text != '1/3'", "log(f'{size}')", BODY, "into text"),
        ("", "try: raise KeyError(f'{size}')\nexcept KeyError as e: pass", BODY, "into text"),
        ("from datetime import datetime", "datetime.now()", BODY, "uses datetime.now()"),
        (
            "import numpy.random as r; dice = r.Generator(r.PCG64(1))",
            "dice.random()",
            BODY,
            "share",
        ),
        ("", "open(__file__).close()", BODY, "opens a file"),
        ("table = [0] * 9000", "table[-1] += 1", BODY, "state that its instances share"),
        ("from random import random", "if random() < 1e-12: return False", BODY, "randomness"),
        ("import random; CUT = random.Random().uniform(2, 3)", "", TOP, "randomness"),
        ("import numpy", "numpy.random.rand()", BODY, "randomness"),
        ("from time import time", "time()", BODY, "reads the clock"),
        ("import os; CUT = os.getpid()", "size < CUT", BODY, "differently on the same input"),
        ("games = [0]", "games[0] += 1", BODY, "state that its instances share"),
        ("", "Mine.warm = True", BODY, "state that its instances share"),
        ("import itertools; ids = itertools.count()", "next(ids)", BODY, "instances share"),
        ("import functools; log = functools.cache(list)", "log().append(1)", BODY, "share"),
        ("import functools; log = functools.cache(dict)", "log()[0] = 1", BODY, "share"),
        (
            "import functools; log = functools.lru_cache(lambda: ({},))",
            "log()[0][0] = 1",
            TOP,
            "share",
        ),
        pytest.param("", "while True: pass", BODY, "loop seems not to end", marks=WAITS),
        pytest.param("while True: pass", "", TOP, "loop seems not to end", marks=WAITS),
        pytest.param(
            "", "x = 0\nwhile x < 1: x += size", BODY + 1, "loop seems not to end", marks=WAITS
        ),
        pytest.param(
            "import itertools",
            "sum(itertools.repeat(0))",
            BODY,
            "call seems not to end",
            marks=WAITS,
        ),
    ],
)
def test_it_is_unknown_with_the_line(check_mine, top, body, line, cause):
    result = check_mine(body, top, time_limit=15, jobs=2 if "getpid" in top else 1)
    assert (result.verdict, result.items_searched) == ("unknown", 0)
    assert f"mine.py, line {line}: " in result.reason
    assert cause in result.reason
    assert "oske fuzz" in result.reason


def test_shorter_inputs_still_count_as_searched(check_mine):
    result = check_mine("if self.position == 1: float(size)")
    assert (result.verdict, result.items_searched) == ("unknown", 1)


def test_a_worker_that_dies_leaves_it_unknown(check_mine):
    result = check_mine("if self.position == 1: os._exit(0)", "import os")
    assert (result.verdict, result.items_searched) == ("unknown", 1)
    assert "a worker process ended unexpectedly" in result.reason
