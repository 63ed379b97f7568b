"""Certificates from `oske prove`, checked by `oske verify` as they are and after damage."""

import json
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import oske
from oske_proofs.certifying.writer import write
from oske_proofs.trusted.checker.folder import Folder

CLAIM, USED = "equation-3", "equation-2"
LIBRARIES = ("z3", "cvc5", "sympy", "highspy")
MINE = """
from fractions import Fraction
from oske.proofkit import fits, theorem

theorem(
    "mine",
    decide=lambda plan, load, position, size: fits(load, size),
    assume=lambda item, size: 4 * size <= 1,
    share=lambda delta: {share},
    invariant={{"all or enough": lambda state: state.load >= state.rival or 4 * state.load >= 3}},
)
"""


class Written(NamedTuple):
    folder: Path
    #: The names of the files that the used claim needs.
    of_used: list[str]
    claims: list[oske.Claim]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certificates")
    oske.prove(USED, certificates=folder)
    of_used = sorted(path.name for path in folder.iterdir())
    claims = oske.prove(CLAIM, certificates=folder)
    assert [claim.uncertified for claim in claims] == [[], []]
    return Written(folder, of_used, claims)


@pytest.fixture
def folder(written, tmp_path):
    return shutil.copytree(written.folder, tmp_path / "out")


@pytest.fixture
def refutation(written, folder):
    """The longest refutation that the used claim needs."""
    files = [folder / name for name in written.of_used]
    return max((f for f in files if '"unsat"' in f.read_text()), key=lambda f: f.stat().st_size)


def with_modules_from(folder, *arguments):
    path = os.pathsep.join([str(folder), *filter(None, [os.environ.get("PYTHONPATH")])])
    return subprocess.run(
        [sys.executable, "-m", "oske", *map(str, arguments)],
        env={**os.environ, "PYTHONPATH": path},
        capture_output=True,
        encoding="utf-8",
    )


@pytest.mark.slow
def test_every_obligation_of_the_proof_is_certified(cli_in_process, written, folder):
    done = cli_in_process("verify", folder, CLAIM, "--json")
    assert done.returncode == 0
    assert [
        (each["id"], each["status"], each["certified"], each["left_over"])
        for each in json.loads(done.stdout)["claims"]
    ] == [(claim.id, "verified", claim.obligations, []) for claim in written.claims]


def test_verifying_needs_no_solver(folder, tmp_path):
    for name in LIBRARIES:
        (tmp_path / f"{name}.py").write_text(f"raise ModuleNotFoundError('no {name} here')")
    assert with_modules_from(tmp_path, "prove", CLAIM).returncode != 0
    done = with_modules_from(tmp_path, "verify", folder, CLAIM)
    assert (done.returncode, "2 of 2 claims verified" in done.stdout) == (0, True), done.stderr


def edited(old, new):
    return lambda file: file.write_text(file.read_text().replace(old, new, 1))


def resealed(change):
    """Another content, under a checksum that fits it."""
    return lambda file: write(file.parent, file.name, change(Folder(file.parent).read(file.name)))


def swapped(file):
    shutil.copy(next(each for each in file.parent.iterdir() if each != file), file)


def made_a_folder(file):
    file.unlink()
    file.mkdir()


NONE = "is no certificate"
DAMAGE = {
    "missing": (lambda file: file.unlink(), "the file is missing"),
    "a folder": (made_a_folder, "the file is missing"),
    "cut": (lambda file: file.write_bytes(file.read_bytes()[:-20]), "cut short"),
    "empty": (lambda file: file.write_bytes(b""), "cut short"),
    "altered": (edited('"sum",[[', '"sum",[[1'), "the file was altered"),
    "another's": (swapped, "the file was altered"),
    "a later format": (edited("certificate-1", "certificate-2"), "'oske-certificate-2', not"),
    "a picture": (lambda file: file.write_bytes(b"\x89PNG\r\n\x1a\n\xff\x00"), NONE),
    "a pickle": (lambda file: file.write_bytes(pickle.dumps({"answer": "unsat"})), NONE),
    "other JSON": (lambda file: file.write_text("[1, 2]"), NONE),
    "endless brackets": (lambda file: file.write_text("[" * 100_000), NONE),
    "a step short": (resealed(lambda c: {**c, "steps": c["steps"][:-1]}), "no contradiction"),
    "a bare answer": (resealed(lambda c: {"answer": "unsat"}), "it gives no answer"),
    "none found": (resealed(lambda c: {"answer": "none found"}), "it gives no answer"),
    "steps of no shape": (resealed(lambda c: {**c, "steps": 3}), "the wrong shape"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_one_bad_file_fails_with_its_name_and_so_does_what_rests_on_it(folder, refutation, damage):
    spoil, cause = DAMAGE[damage]
    spoil(refutation)
    results = {result.id: result for result in oske.verify(folder, CLAIM)}
    assert [result.status for result in results.values()] == ["failed", "failed"]
    assert f"{refutation}: " in results[USED].left_over[0]
    assert cause in results[USED].left_over[0]
    assert results[USED].certified < results[USED].obligations
    assert results[CLAIM].left_over == [f"it rests on {USED}"]


@pytest.mark.slow
def test_a_failure_is_printed_and_proving_again_mends_only_that_file(
    cli_in_process, folder, refutation
):
    refutation.write_text("{")
    done = cli_in_process("verify", folder, CLAIM)
    assert done.returncode == 1
    assert str(refutation) in done.stdout
    assert "0 of 2 claims verified" in done.stdout

    times = {file: file.stat().st_mtime_ns for file in folder.iterdir()}
    assert cli_in_process("prove", CLAIM, "--certificates", folder).returncode == 0
    assert [file for file in times if file.stat().st_mtime_ns != times[file]] == [refutation]
    assert cli_in_process("verify", folder, CLAIM).returncode == 0


def test_a_changed_spec_fails_with_the_name_of_the_claim(checkout, folder, tmp_path):
    bounds = shutil.copytree(checkout / "spec/oske_spec", tmp_path / "oske_spec") / "bounds.py"
    source, old = bounds.read_text("utf-8"), "ceil_k, at_p, at_q, target=min(at_p, at_q)"
    assert source.count(old) == 1
    bounds.write_text(source.replace(old, f"{old} * 101 / 100"), "utf-8")
    done = with_modules_from(tmp_path, "verify", folder, CLAIM)
    assert done.returncode == 1
    assert f"\n{CLAIM}: " in done.stdout
    assert "after a change, run prove --certificates again" in done.stdout


def test_an_empty_folder_verifies_nothing(tmp_path):
    assert {(each.status, each.certified) for each in oske.verify(tmp_path, CLAIM)} == {
        ("failed", 0)
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["verify", "nowhere"], "nowhere is no folder"),
        (["verify", ".", "theorem15"], "did you mean theorem-15?"),
        (["prove", USED, "--certificates", "taken"], "cannot write to"),
    ],
)
def test_bad_usage_gets_one_message(cli_in_process, tmp_path, arguments, message):
    (tmp_path / "taken").touch()
    done = cli_in_process(*arguments)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert message in done.stderr


@pytest.mark.slow
def test_a_users_theorem_verifies_until_it_is_made_false(cli, tmp_path):
    (tmp_path / "mine.py").write_text(MINE.format(share="Fraction(3, 4)"))
    done = cli("prove", "mine.py", "--certificates", "out")
    assert (done.returncode, "oske verify out mine.py" in done.stdout) == (0, True), done.stderr
    assert cli("verify", "out", "mine.py").returncode == 0

    (tmp_path / "mine.py").write_text(MINE.format(share="Fraction(4, 5)"))
    assert cli("verify", "out", "mine.py").returncode == 1
    done = cli("prove", "mine.py", "--certificates", "out")
    assert (done.returncode, "0 of 1 claim certified" in done.stdout) == (1, True)
    done = cli("verify", "out", "mine.py")
    assert (done.returncode, "\nmine: " in done.stdout) == (1, True)
