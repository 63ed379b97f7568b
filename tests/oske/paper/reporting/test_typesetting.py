from xml.etree.ElementTree import fromstring

import pytest

from oske.paper.reporting.typesetting import mathml, prose
from oske_proofs.audit.paper import PARTS


def test_every_formula_of_the_audit_typesets():
    statements = [each for part in PARTS for each in part.statements]
    formulas = [each.formula for each in statements]
    formulas += [each.suspected.repair.formula for each in statements if each.suspected]
    assert len(formulas) >= 60
    assert [latex for latex in formulas if not mathml(latex).startswith("<math")] == []
    for latex in formulas:
        for element in fromstring(mathml(latex)).iter():
            if element.tag.endswith(("mfrac", "msub", "msup", "mover")):
                assert len(element) == 2, latex


def test_a_formula_keeps_its_symbols():
    assert "".join(fromstring(mathml(r"0 < \delta \leq \frac12")).itertext()) == "0<δ≤12"


@pytest.mark.parametrize("latex", ["y'", "x_l'"])
def test_a_prime_is_not_shrunk_to_a_superscript(latex):
    assert "′" in mathml(latex)
    assert "sup>" not in mathml(latex)


@pytest.mark.parametrize("latex", [r"\nosuchcommand < 1", r"\left( x < 1"])
def test_a_bad_formula_is_shown_as_its_source(latex):
    assert mathml(latex) == f'<code class="latex">{latex.replace("<", "&lt;")}</code>'


def test_markup_in_a_formula_stays_text():
    assert "<b>" not in mathml(r"\text{<b>bold</b>}")


def test_prose_leaves_ids_and_names_alone():
    assert prose("theorem-4, floor_k, x_l′ = -1") == "theorem-4, floor_k, x<sub>l</sub>′ = −1"
