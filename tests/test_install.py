"""The package as a user gets it: in an empty environment, away from the checkout."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.install


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_commands_work_when_installed(source, checkout, tmp_path):
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    python, oske = tmp_path / "env/bin/python", tmp_path / "env/bin/oske"
    if source == "wheel":
        run(python, "-m", "pip", "wheel", "--no-deps", checkout, cwd=tmp_path)
        [package] = tmp_path.glob("*.whl")
    else:
        package = f"git+{checkout.as_uri()}"
    run(python, "-m", "pip", "install", package, cwd=tmp_path)

    assert "claims proved" in run(oske, "prove", cwd=tmp_path)
    assert "3/16" in run(oske, "where", "2*delta >= q", cwd=tmp_path)
    [packages] = tmp_path.glob("env/lib/*/site-packages")
    assert (packages / "oske_spec").is_dir()
    assert not any((packages / name).exists() for name in ("spec", "proofs", "tests", "benchmarks"))
    for extra in ("prove", "--solver", "both"), ("report",):
        done = subprocess.run([oske, *extra], cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert (done.returncode, "pip install" in done.stderr) == (2, True)
