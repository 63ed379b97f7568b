"""Certificates and found invariants that commit 706d0ea wrote still serve.

``certificates.json`` holds the text of each file that this command of that commit wrote:

    oske prove theorems.py theorem-7 equation-2 --certificates out

Never write it with other code.
"""

import json
import shlex
from pathlib import Path

import pytest

import oske
from oske.proving.claims import invariants_file, stated_in
from oske_proofs.invariant_search import found
from oske_proofs.solvers import team
from oske_proofs.trusted.checker.folder import Folder

HERE = Path(__file__).resolve().parent
THEOREMS = HERE / "theorems.py"


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "out").mkdir()
    for name, text in json.loads((HERE / "certificates.json").read_bytes()).items():
        (folder / name).write_text(text, "utf-8")
    return folder


def test_each_claim_is_verified_or_lacks_only_the_files_of_new_obligations(folder):
    results = oske.verify(folder, THEOREMS, "theorem-7", "equation-2")
    assert len(results) == 7
    assert all(result.certified for result in results)
    causes = {cause.rpartition(": ")[2] for result in results for cause in result.left_over}
    assert causes <= {"the file is missing"}


def test_found_invariants_still_prove_their_theorems(folder):
    stated = {own.stated.id: own.stated for own in stated_in(str(THEOREMS))}
    proofs = []
    for theorem in stated["small"], stated["coin"], stated["trade"]:
        data = Folder(folder).read(invariants_file(theorem.id))
        proofs.append(theorem.proof(found.invariants(data, theorem.worded, theorem.given)))
    assert [verdict.status for verdict in team.prove(proofs, jobs=1)] == ["proved"] * 3


@pytest.mark.slow
def test_the_command_that_verify_names_renews_them(cli, folder):
    """That release did not ask whether a game meets a theorem's assumption."""
    arguments = "verify", folder, THEOREMS, "theorem-7", "equation-2"
    done = cli(*arguments)
    assert done.returncode == 1
    [renewal] = [line for line in done.stdout.splitlines() if line.startswith("  oske ")]
    assert cli(*shlex.split(renewal)[1:]).returncode == 0
    done = cli(*arguments)
    assert (done.returncode, "7 of 7 claims verified" in done.stdout) == (0, True)
