import pytest

HEAD = """
from fractions import Fraction
from oske.proofkit import *
from oske_spec.algorithms import algorithm_1, algorithm_2, algorithm_3

def papers(it, **terms):
    return theorem("mine", begin=it.begin, scan=it.scan, decide=it.decide, **terms)

def greedy(plan, load, position, size):
    return fits(load, size)

def enough(state):
    return state.load >= state.rival or state.load >= state.bounds.target

def small(decide=greedy, share="3/4", name="mine", **terms):
    terms["assume"] = lambda item, size: 4 * size <= 1
    return theorem(name, decide=decide, share=share, **terms)
"""


@pytest.fixture
def stated(tmp_path):
    """Writes a user's file. In it, ``small()`` states that greedy gains 3/4 on small items."""

    def file(code):
        (path := tmp_path / "mine.py").write_text(HEAD + code, "utf-8")
        return path

    return file
