"""A folder of certificates loses nothing, however a run on it ends."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import oske
from oske.proofkit import fits, theorem
from oske.proving import invariant_inference
from oske_proofs.certifying.writer import write
from oske_proofs.trusted.checker.folder import Folder

pytestmark = pytest.mark.usefixtures("shared_answers")


def test_a_run_that_gives_up_keeps_the_invariants_that_hold(stated, tmp_path, monkeypatch):
    path, folder = stated("small()"), tmp_path / "out"
    oske.prove(path, certificates=folder, jobs=1)
    assert (folder / "mine.invariants.json").exists()
    before = {file: file.read_bytes() for file in folder.iterdir()}

    def gives_up(*_):
        return invariant_inference.Settled(advice="it ran out")

    monkeypatch.setattr(invariant_inference.ShareQuestion, "settle", gives_up)
    assert oske.prove(path, certificates=folder, jobs=1)[0].status == "unknown"
    assert {file: file.read_bytes() for file in folder.iterdir()} == before


def test_a_write_that_is_cut_short_leaves_the_old_file(tmp_path, monkeypatch):
    write(tmp_path, "file.json", "old")

    def full_disk(path, text, encoding):
        path.write_bytes(text[:5].encode())
        raise OSError("no space left")

    monkeypatch.setattr(Path, "write_text", full_disk)
    with pytest.raises(OSError, match="no space"):
        write(tmp_path, "file.json", "new")
    assert [file.name for file in tmp_path.iterdir()] == ["file.json"]
    assert Folder(tmp_path).read("file.json") == "old"


def test_two_runs_may_share_a_folder(tmp_path):
    def certify(_):
        return oske.prove("theorem-7", certificates=tmp_path, jobs=1)[0].uncertified

    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(certify, range(2))) == [[], []]
    assert oske.verify(tmp_path, "theorem-7")[0].status == "verified"


def test_a_coefficient_too_small_for_floats_is_certified(tmp_path):
    tiny = theorem(
        "tiny",
        decide=lambda plan, load, position, size: fits(load, size),
        parameters={"beta": (0, 1)},
        assume=lambda item, size, beta: size <= beta / 10**10,
        share=lambda beta: 1 - beta / 10**10,
    )
    assert oske.prove(tiny, certificates=tmp_path, jobs=1)[0].uncertified == []
    assert oske.verify(tmp_path, tiny)[0].status == "verified"
