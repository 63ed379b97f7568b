"""A file must state the same at each load."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import oske
import oske_proofs
import oske_spec

pytestmark = pytest.mark.usefixtures("shared_answers")

LIMITED = """
def limited(plan, load, position, size):
    return size <= LIMIT and fits(load, size)

Mine = small(limited, invariant={"enough": enough})
"""
UNSTEADY = {
    "chance": "import random\nLIMIT = 1 + Fraction(random.getrandbits(64))",
    "a clock": "import time\nLIMIT = time.time_ns()",
    "the order of a set": "LIMIT = int(''.join({str(n) for n in range(1, 30)}))",
}


@pytest.mark.parametrize("source", UNSTEADY)
def test_an_unsteady_constant_is_refused_by_name(stated, source):
    with pytest.raises(oske.InputError, match=r"in mine, LIMIT was \d.* and then \d"):
        oske.prove(stated(UNSTEADY[source] + LIMITED), jobs=1)


def test_verify_and_measure_refuse_it_too(stated, tmp_path):
    path = stated(UNSTEADY["a clock"] + LIMITED)
    with pytest.raises(oske.InputError, match="something else at each load"):
        oske.verify(tmp_path, path)
    with pytest.raises(oske.InputError, match="something else at each load"):
        oske.measure(f"{path}:Mine", 0)


def test_an_unsteady_argument_is_refused(stated):
    path = stated(
        "import time\nsmall(share=Fraction(1, time.time_ns()), "
        "invariant={'enough': lambda s: s.load >= s.rival or 4 * s.load >= 3})"
    )
    with pytest.raises(oske.InputError, match="something else at each load"):
        oske.prove(path, jobs=1)


@pytest.mark.slow
def test_a_constant_from_the_environment_is_shown_with_the_verdict(stated, cli, monkeypatch):
    path = stated("import os\nLIMIT = Fraction(os.environ['LIMIT'])" + LIMITED)
    monkeypatch.setenv("LIMIT", "1/3")
    assert "LIMIT = 1/3" in cli("prove", path, "--certificates", "out").stdout
    [claim] = json.loads(cli("verify", "out", path, "--json").stdout)["claims"]
    assert (claim["status"], claim["constants"]["LIMIT"]) == ("verified", "1/3")
    assert claim["statement"].startswith("mine has ratio at most 4/3")
    monkeypatch.setenv("LIMIT", "1/5")
    done = cli("verify", "out", path)
    assert (done.returncode, "LIMIT = 1/5" in done.stdout) == (1, True)


def test_a_helper_that_changed_is_read_anew(stated, tmp_path):
    """The edit keeps the length and the time of the file, so a .pyc would not notice it."""
    path, helper = stated("from limits import LIMIT" + LIMITED), tmp_path / "limits.py"
    helper.write_text("LIMIT = 1")
    oske.prove(path, certificates=tmp_path / "out", jobs=1)
    assert oske.verify(tmp_path / "out", path)[0].status == "verified"
    written = helper.stat()
    helper.write_text("LIMIT = 0")
    os.utime(helper, ns=(written.st_atime_ns, written.st_mtime_ns))
    assert oske.verify(tmp_path / "out", path)[0].status == "failed"


def test_the_second_load_finds_oske_where_its_caller_did(stated, tmp_path):
    homes = [str(Path(each.__path__[0]).parent) for each in (oske, oske_proofs, oske_spec)]
    path = stated("LIMIT = 1" + LIMITED)
    script = (
        f"import sys; sys.path += {[*homes, *sys.path]}; import oske\n"
        f"print(oske.verify('.', {str(path)!r})[0].status)"
    )
    # With no site packages and an empty environment, only that search path leads to oske.
    done = subprocess.run(
        [sys.executable, "-S", "-c", script], env={}, cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout == "failed\n", done.stderr
