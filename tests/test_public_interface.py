import os
import runpy
import subprocess
import sys

import pytest

import oske


@pytest.mark.parametrize("module", [oske, oske.proofkit, oske.strategies])
def test_each_public_name_exists_and_is_documented(module, checkout):
    page = (checkout / "docs" / "reference" / "interface.md").read_text("utf-8")
    assert module.__doc__
    assert f"`{module.__name__.removeprefix('oske.')}`" in page
    assert [name for name in module.__all__ if not getattr(module, name).__doc__] == []
    assert [name for name in module.__all__ if f"`{name}`" not in page] == []


def test_the_reference_is_what_make_reference_writes(checkout):
    script = runpy.run_path(str(checkout / "docs" / "python_reference.py"))
    assert script["PAGE"].read_text("utf-8") == script["page"]()


def test_running_loads_no_solver(checkout):
    program = (
        "import sys, oske.cli.app\n"
        "try: oske.cli.app.main()\n"
        "finally: print('loaded:', [m for m in ('z3', 'sympy', 'cvc5') if m in sys.modules])"
    )
    arguments = "run", checkout / "examples" / "travel-budget.csv", "--capacity", "8000"
    done = subprocess.run(
        [sys.executable, "-c", program, *arguments], capture_output=True, text=True
    )
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "loaded: []")


@pytest.mark.slow
def test_a_users_type_checker_knows_the_public_names(checkout, tmp_path):
    program = "import oske\nreveal_type(oske.Knapsack)\nreveal_type(oske.run)\noske.no_such_name\n"
    folders = os.pathsep.join(str(checkout / name) for name in (".", "spec", "proofs"))
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "mypy",
            "--follow-imports=silent",
            "--ignore-missing-imports",
            "-c",
            program,
        ],
        env={**os.environ, "MYPYPATH": folders},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    knapsack, run, unknown, _ = done.stdout.splitlines()
    assert knapsack.endswith('Knapsack"')
    assert run.endswith('Outcome"')
    assert 'no attribute "no_such_name"' in unknown
