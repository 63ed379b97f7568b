"""The package as users get it: installed away from the checkout, beside what they have."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib

import pytest

from oske.cli.app import USES

EXTRAS = ("cvc5", "plot")
BUDGET = "examples/travel-budget.csv --capacity 5000"
#: A command line, its exit status and a piece of what it prints. They run in this order.
RUNS = [
    ("--help", 0, "Test an algorithm"),
    ("run", 2, "Missing argument"),
    ("prove", 0, "claims proved"),
    ("prove equation-3 --solver both --certificates out", 0, "2 of 2 claims certified"),
    ("verify out equation-3", 0, "2 of 2 claims verified"),
    ("ratio 0.1 --removal", 0, "14/9"),
    ("plot -o ratios.svg", 0, "ratios.svg"),
    ("report -o report.html", 0, "report.html"),
    ("measure algorithm-1 --delta 0.1 --plot measured.svg", 0, "2.5"),
    ("check algorithm-3-printed --removal --delta 0.1", 1, "Refuted with 2 items"),
    ("fuzz algorithm-3-printed --removal --delta 0.1", 1, "1 counterexample"),
    ("solve --delta 0.1 --items 3 --save solved", 0, "2.32"),
    ("prove examples/saves_room.py", 0, "1 of 1 claim proved"),
    ("fuzz algorithm-2 --delta 0.1", 0, "counterexample"),
    ("duel algorithm-2 --delta 0.1", 0, "2.32518"),
    ("audit line-12", 0, "line-12"),
    ("where '2*delta >= q'", 0, "[3/16, 1/2)"),
    ("where 'k = floor(k)' --range '[0.45, 0.455]'", 0, "9/20"),
    (f"run {BUDGET}", 0, "Guarantee"),
    (f"decide {BUDGET}", 0, "Every item is decided"),
    (f"optimum {BUDGET}", 0, "3 of 8 items"),
]


def run(*command, cwd, check=True):
    """No import may come from the checkout."""
    done = subprocess.run(
        list(map(str, command)),
        input="",
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
        timeout=900,
    )
    assert done.returncode == 0 or not check, done.stdout + done.stderr
    return done


def pip(folder, *arguments):
    run(folder / "env/bin/python", "-m", "pip", *arguments, cwd=folder)


def install(folder, *requirements):
    """Most of a library is never imported, so compiling it would only take time."""
    pip(folder, "install", "--quiet", "--no-compile", *requirements)


def lowest_versions(folder, checkout):
    project = tomllib.loads((checkout / "pyproject.toml").read_text("utf-8"))["project"]
    extras = [each for extra in EXTRAS for each in project["optional-dependencies"][extra]]
    lowest = [re.match(r"([\w-]+)>=([\d.]+)", each) for each in project["dependencies"] + extras]
    run(sys.executable, "-m", "venv", "env", cwd=folder)
    install(folder, checkout, *(f"{match[1]}=={match[2]}" for match in lowest))


def newest_python(folder, checkout):
    channel = "--override-channels", "--channel", "conda-forge"
    run(
        "micromamba",
        "create",
        "--yes",
        "--prefix",
        folder / "env",
        *channel,
        "python",
        "pip",
        cwd=folder,
    )
    install(folder, f"{checkout}[{','.join(EXTRAS)}]")


def beside_flint(folder, checkout):
    """sympy uses python-flint wherever it is installed, and then behaves differently."""
    run(sys.executable, "-m", "venv", "env", cwd=folder)
    install(folder, f"{checkout}[{','.join(EXTRAS)}]", "python-flint")
    program = "import sympy; print(type(sympy.QQ(1, 2)))"
    assert "flint" in run(folder / "env/bin/python", "-c", program, cwd=folder).stdout


@pytest.fixture(
    scope="module",
    params=[
        pytest.param(set_up, id=set_up.__name__, marks=pytest.mark.xdist_group(set_up.__name__))
        for set_up in (lowest_versions, newest_python, beside_flint)
    ],
)
def home(request, checkout, tmp_path_factory):
    folder = tmp_path_factory.mktemp("home")
    request.param(folder, checkout)
    shutil.copytree(checkout / "examples", folder / "examples")
    return folder


def test_every_command_has_a_run():
    commands = {name for names in USES.values() for name in names}
    assert commands <= {line.split()[0] for line, _, _ in RUNS}


@pytest.mark.environment
@pytest.mark.parametrize(("line", "status", "text"), RUNS, ids=[each[0] for each in RUNS])
def test_a_command_works(home, line, status, text):
    done = run(home / "env/bin/oske", *shlex.split(line), cwd=home, check=False)
    output = done.stdout + done.stderr
    assert (done.returncode, text in output, "Traceback" in output) == (status, True, False), output


@pytest.mark.environment
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_commands_work_with_no_extras(source, checkout, tmp_path):
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    if source == "wheel":
        pip(tmp_path, "wheel", "--no-deps", checkout)
        [package] = tmp_path.glob("*.whl")
    else:
        package = f"git+{checkout.as_uri()}"
    install(tmp_path, package)

    oske = tmp_path / "env/bin/oske"
    assert "claims proved" in run(oske, "prove", cwd=tmp_path).stdout
    assert "3/16" in run(oske, "where", "2*delta >= q", cwd=tmp_path).stdout
    [packages] = tmp_path.glob("env/lib/*/site-packages")
    assert (packages / "oske_spec").is_dir()
    assert not any((packages / name).exists() for name in ("spec", "proofs", "tests", "benchmarks"))
    for extra in ("prove", "--solver", "both"), ("report",):
        done = run(oske, *extra, cwd=tmp_path, check=False)
        assert (done.returncode, "pip install" in done.stderr) == (2, True)
