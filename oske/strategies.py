"""Hypothesis strategies that aim at the places where online knapsack algorithms go wrong.

>>> import oske
>>> from hypothesis import given, settings
>>> @settings(max_examples=20, deadline=None, database=None)
... @given(instances(delta="0.1"))
... def test_algorithm_2_keeps_its_guarantee(instance):
...     outcome = oske.run(**vars(instance), algorithm="algorithm-2")
...     steer(outcome.gain, outcome.optimum)
...     assert outcome.gain >= outcome.guarantee * outcome.optimum
>>> test_algorithm_2_keeps_its_guarantee()
"""

from fractions import Fraction

from hypothesis import strategies as st

from oske.game.registry import resolve
from oske.search.fuzzing import strategies
from oske.search.fuzzing.searching import steer
from oske.search.instance import Instance
from oske.values.numbers import read_delta
from oske_spec.model import Model

__all__ = ["Instance", "deltas", "instances", "steer"]


def deltas(removal: bool = False, multiplicative: bool = False) -> st.SearchStrategy[Fraction]:
    """Each δ > 0 with a finite ratio, and most often the ends of the proofs' intervals."""
    return strategies.deltas(Model(removal, multiplicative))


def instances(
    delta: object = None,
    *,
    removal: bool = False,
    multiplicative: bool = False,
    wrong_estimates: bool = False,
    per_item: bool = False,
    against: object = None,
) -> st.SearchStrategy[Instance]:
    """Whole inputs of at least one item. Each size is legal unless ``wrong_estimates`` is set.

    ``delta`` is a number, a strategy for numbers, or None for `deltas`; with ``per_item`` it is
    the largest δ of an item. The adversaries react to the algorithm ``against``, or else to
    built-in ones.
    """
    model = Model(removal, multiplicative, wrong_estimates, per_item)
    if delta is None:
        accuracies = strategies.deltas(model)
    elif isinstance(delta, st.SearchStrategy):
        accuracies = delta.map(lambda value: read_delta(value, multiplicative))
    else:
        accuracies = st.just(read_delta(delta, multiplicative))
    opponent = None if against is None else resolve(against, model)
    # Hypothesis would otherwise give `random` the same seed in every example.
    seeded = st.tuples(strategies.instances(accuracies, model, opponent), st.random_module())
    return seeded.map(lambda drawn: drawn[0])
