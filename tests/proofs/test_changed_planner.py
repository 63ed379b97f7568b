"""Each test of the certificate and of the shield is needed: without it, the proof fails."""

import pytest
from local_z3 import is_refuted

from oske_proofs.catalogue import CLAIMS
from oske_spec import per_item
from oske_spec.algorithms import planner, tallying
from oske_spec.algorithms.planner import RangeAt


def test_a_certificate_that_ignores_the_pivots_width_is_refuted(monkeypatch):
    monkeypatch.setattr(per_item, "leeway", lambda target, pivot: 1 - target)
    assert is_refuted(CLAIMS["per-item-accuracy"])


def test_a_certificate_that_ignores_earlier_items_is_refuted(monkeypatch):
    monkeypatch.setattr(per_item, "fits", lambda load, size: True)
    assert is_refuted(CLAIMS["per-item-accuracy"])


def takes_the_high_end_to_lift(entry):
    return RangeAt(0, entry.then.least - entry.item.most, entry.then.most - entry.item.most)


def ignores_a_gap(lower, upper, corridor):
    return lower.least <= corridor.least and corridor.most <= upper.most


@pytest.mark.parametrize(
    ("module", "name", "fault"),
    [
        (planner, "by_packing", takes_the_high_end_to_lift),
        (planner, "covers", ignores_a_gap),
        (planner, "holds", lambda corridor, load: load <= corridor.most),
        (tallying, "sure_gain", lambda aim, tally: tally.lows),
    ],
)
def test_a_shield_that_trusts_too_much_is_refuted(monkeypatch, module, name, fault):
    monkeypatch.setattr(module, name, fault)
    assert is_refuted(CLAIMS["planner-guarantee"])
