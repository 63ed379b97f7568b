"""Fills the page's template. All text is escaped, and the page may load nothing."""

from base64 import b64encode
from dataclasses import asdict
from hashlib import sha256
from importlib.resources import files
from itertools import groupby
from typing import Any

from jinja2 import Environment, StrictUndefined

from oske.paper.errata import wording
from oske.paper.open_problems import OPEN_PROBLEMS
from oske.paper.reporting import control, figures, typesetting
from oske.paper.reporting.contents import PaperReport
from oske.paper.reporting.coverage import Axis
from oske.paper.reporting.curves import WHOLE_K
from oske.values.text import counted
from oske_proofs.audit import paper
from oske_proofs.audit.results import Cause
from oske_proofs.catalogue import GISTS

_FIRST_DELTA = "0.1"


def _asset(name: str) -> str:
    return files("oske.paper.reporting").joinpath(name).read_text("utf-8").strip()


def _base64(data: bytes) -> str:
    return b64encode(data).decode()


def _table(axis: Axis) -> list[dict[str, Any]]:
    return [
        {
            "delta": float(stop.delta),
            "place": axis.place(stop.delta),
            "shortcut": str(stop.delta) if stop.delta in WHOLE_K[:5] else None,
            "texts": stop.texts,
            "sizes": [asdict(sizes) for sizes in stop.sizes],
        }
        for stop in control.stops()
    ]


def _restated(report: PaperReport) -> dict[str, list[Cause]]:
    """The claims that differ from the printed text, each with the causes of the difference."""
    causes = report.audit.causes
    return {
        claim.id: found
        for claim in report.claims
        if (found := [cause for cause in causes if claim.id in cause.restates])
    }


def render(report: PaperReport) -> str:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(
        base64=_base64,
        counted=counted,
        by_heading=wording.by_heading,
        details=wording.details,
        mathml=typesetting.mathml,
        prose=typesetting.prose,
        repair_label=wording.repair_label,
        summary=wording.summary,
        tick=typesetting.tick,
        with_formulas=typesetting.with_formulas,
    )
    axis, script = Axis(claim.domain for claim in report.claims), _asset("page.js")
    table = _table(axis)
    holding = (each for each in report.audit.statements if each.verdict == "holds")
    causes = report.audit.causes
    explained = {id for cause in causes for id in cause.statements}
    return environment.from_string(_asset("page.html")).render(
        report=report,
        statuses={claim.id: claim.status for claim in report.claims},
        proved_claims={claim.id for claim in report.claims if claim.status == "proved"},
        gists=GISTS,
        open_problems=OPEN_PROBLEMS,
        paper=paper,
        leading=causes[: wording.LEADING],
        further=causes[wording.LEADING :],
        restated=_restated(report),
        judgements={each.id: each for each in report.audit.statements},
        unexplained=[each for each in report.audit.findings if each.id not in explained],
        holding=[(part, list(each)) for part, each in groupby(holding, lambda s: s.part_of)],
        axis=axis,
        panels=figures.panels(),
        stops=table,
        first=[stop["texts"]["delta"] for stop in table].index(_FIRST_DELTA),
        style=_asset("page.css"),
        script=script,
        script_hash=_base64(sha256(script.encode()).digest()),
    )
