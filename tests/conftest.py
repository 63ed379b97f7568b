import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

#: A user's run only warns of a plan that fails the spec's check. No test may pass after one.
UNCERTIFIED_PLANS_FAIL = "error:a fault in oske's planner"


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", UNCERTIFIED_PLANS_FAIL)
    os.environ["PYTHONWARNINGS"] = UNCERTIFIED_PLANS_FAIL


@pytest.fixture(scope="session")
def checkout():
    return Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def shared_data(checkout):
    folder = checkout.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public data is not beside the checkout")
    return folder


@pytest.fixture
def cli(tmp_path):
    """Runs the real command in an empty folder."""

    def run(*arguments, input=None):
        return subprocess.run(
            [sys.executable, "-m", "oske", *map(str, arguments)],
            input=input or "",
            capture_output=True,
            encoding="utf-8",
            cwd=tmp_path,
            timeout=600,
        )

    return run
