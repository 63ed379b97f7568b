from pathlib import Path

import pytest

import oske
from oske.paper.reporting import PaperReport


@pytest.fixture(scope="session")
def small_report():
    """A few real claims and statements, one of them a finding."""
    claims = oske.prove("theorem-7", "equation-3", jobs=1)
    return PaperReport(
        Path("small.html"), claims, oske.audit("equation-3"), {"oske": oske.__version__}
    )
