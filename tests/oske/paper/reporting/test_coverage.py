from fractions import Fraction

from oske.paper.reporting.coverage import Axis, spans
from oske_proofs.catalogue import CLAIMS
from oske_spec.bounds import THRESHOLD

DOMAINS = {id: claim.domain for id, claim in CLAIMS.items()}


def test_each_part_of_a_domain_that_speaks_of_delta_has_a_bar():
    parts = {part for domain in DOMAINS.values() for part in domain.split("; ")}
    assert {part for part in parts if spans(part)} == {part for part in parts if "δ" in part}


def test_the_axis_is_cut_at_the_ends_of_the_domains():
    cuts = [cut for cut, _ in Axis(DOMAINS.values()).ticks]
    assert cuts == [
        0,
        *(Fraction(1, n) for n in (12, 7, 6)),
        THRESHOLD,
        Fraction(1, 3),
        Fraction(1, 2),
    ]


def test_bars_tell_open_ends_from_closed_ones():
    axis = Axis(domain for id, domain in DOMAINS.items() if id.startswith("theorem"))
    assert axis.bars(DOMAINS["theorem-5"]) == [(40, 80, "closed", "open")]
    assert axis.bars(DOMAINS["theorem-6"]) == [(20, 40, "open", "closed")]
    assert axis.bars(DOMAINS["theorem-17"]) == [(60, 100, "closed", "endless")]
    assert axis.place(Fraction(1, 8)) == 30
