import re
from dataclasses import replace

from oske.paper.reporting.page import render
from oske.proving.proving import FailedObligation
from oske_proofs.audit.results import Audit, Command


def article(page, id):
    return re.search(rf'<article id="{id}".*?</article>', page, re.S)[0]


def test_findings_lead_with_formula_witness_and_repair(small_report):
    page = render(small_report)
    finding = article(page, "equation-3/range")
    assert finding.count("<math") == 2
    assert all(word in finding for word in ("misprint", "Witness", "δ = 0.5", "Proved for"))
    ids = [each.id for each in small_report.audit.statements]
    assert min(ids, key=lambda id: page.index(f'<article id="{id}"')) == "equation-3/range"
    assert "3 of 3 claims proved" in page
    assert page.index("As repaired") < page.index("<h2>Ratios")
    assert "Not everything" not in page


def test_a_claim_shows_its_statement_support_and_domain(small_report):
    claim = article(render(small_report), "equation-3")
    assert "1−p−2δ ≤ p" in claim
    assert 'Rests on <a href="#equation-2">' in claim
    assert "from-closed to-open" in claim


def test_a_claim_that_differs_from_the_printed_text_says_so(small_report):
    page = render(small_report)
    assert "proved as repaired<" in article(page, "equation-3")
    assert 'href="#cause/end-point"' in article(page, "equation-3")
    assert "repaired" not in article(page, "equation-2")
    assert "1 of them as repaired" in page


def test_every_link_stays_on_the_page(small_report):
    page = render(small_report)
    targets = {f"#{id}" for id in re.findall(r' id="([^"]*)"', page)}
    links = re.findall(r'(?:href|src)="([^"]*)"', page)
    assert links
    assert [link for link in links if link not in targets and not link.startswith("data:")] == []


def test_a_refuted_claim_shows_as_such_wherever_it_is_named(small_report):
    first, *others = small_report.claims
    failure = FailedObligation("start: path 1", "the clause fails", [], {"delta": "1/8"})
    refuted = replace(first, status="refuted", failures=[failure])
    page = render(replace(small_report, claims=[refuted, *others]))
    assert "Not everything" in page
    assert "2 of 3 claims proved" in page
    assert all(text in article(page, "equation-2") for text in ("refuted", "delta = 1/8"))
    assert "(refuted)" in article(page, "equation-3")


def test_an_unproved_repair_is_not_called_proved(small_report):
    [finding] = small_report.audit.findings
    repair = replace(finding.repair, proved=False)
    unsettled = replace(finding, repair=repair, survives=None, reason="the solver gave up")
    page = render(replace(small_report, audit=Audit((unsettled,), small_report.audit.errata)))
    assert all(text in page for text in ("Not everything", "not established", "solver gave up"))
    assert not any(text in page for text in ("Proved for", "As repaired", "has a proved repair"))


def test_all_text_is_escaped(small_report):
    text = '</script><b title="x">'
    [finding] = small_report.audit.findings
    finding = replace(
        finding,
        **dict.fromkeys(("id", "place", "statement", "range", "reason"), text),
        formula=rf"\text{{{text}}}",
        witness=replace(finding.witness, text=text, values={text: 1}),
        repair=replace(finding.repair, text=text, range=text),
    )
    claim = replace(
        small_report.claims[0],
        **dict.fromkeys(("id", "statement", "domain"), text),
        intervals=[text],
        depends_on=[text],
        failures=[FailedObligation(text, text, [], {text: text})],
    )
    erratum = replace(
        small_report.audit.errata[0],
        **dict.fromkeys(("id", "title", "place", "printed", "repaired"), text),
        why=rf"{text} $\text{{{text}}}$",
        statements=(text,),
        commands=(Command(text, text, text),),
        restates=(text,),
    )
    audit = Audit(
        (finding, replace(finding, verdict="holds", witness=None, remark=text)), (erratum,)
    )
    page = render(replace(small_report, claims=[claim], audit=audit, versions={text: text}))
    assert "&lt;b title" in page
    assert "<b title" not in page
    assert page.count("</script>") == 2


def test_an_open_problem_counts_as_settled_only_if_its_claims_were_proved(small_report):
    def advice(claims):
        page = render(replace(small_report, claims=claims))
        return re.search(r'<th scope="row">Advice.*?</tr>', page, re.S)[0]

    proved = replace(small_report.claims[0], id="tight-advice")
    assert '<a href="#tight-advice">' in advice([proved])
    assert "not proved" not in advice([proved])
    assert "not proved" in advice([replace(proved, status="unknown")])
    assert "not proved" in advice(small_report.claims)
