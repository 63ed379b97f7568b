"""What commit 706d0ea made public keeps working.

``surface.json`` holds what that code showed to each observation, beyond what the release before
it had promised already. It was recorded by running this file with that commit's folders first on
``PYTHONPATH``. Never record it with other code.
"""

import contextlib
import json
import re
import runpy
import shutil
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest

import oske

HERE = Path(__file__).resolve().parent
RECORD = HERE / "surface.json"
EARLIER = HERE.with_name("released")
earlier = SimpleNamespace(**runpy.run_path(str(EARLIER / "test_promise.py")))


def verification():
    oske.prove("theorem-7", jobs=1, certificates="out")
    yield from earlier.json_output("verify out theorem-7")
    yield from (
        f"result{path}" for path in earlier.attribute_paths(oske.verify("out", "theorem-7"))
    )


def measurement():
    yield from earlier.json_output("measure later.py:Small,beta=1/2 --delta 0 --tolerance 50%")
    found = oske.measure("later.py:Small,beta=1/2", 0, "50%")
    yield from (f"result{path}" for path in earlier.attribute_paths(found))


OBSERVATIONS = {**earlier.OBSERVATIONS, "verify": verification, "measure": measurement}
PROMISED = json.loads(RECORD.read_bytes())


def observe(subject):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(EARLIER / "written", folder, dirs_exist_ok=True)
        shutil.copy(EARLIER / "theorems.py", folder)
        shutil.copy(HERE / "theorems.py", "later.py")
        return set(OBSERVATIONS[subject]())


def case(subject):
    runs_a_command = subject not in ("names", "signatures", "flags")
    return pytest.param(subject, marks=[pytest.mark.slow] if runs_a_command else [])


@pytest.mark.parametrize("subject", [case(subject) for subject in PROMISED])
def test_what_was_released_still_holds(subject):
    assert PROMISED[subject]
    assert sorted(set(PROMISED[subject]) - observe(subject)) == []


def record():
    """Of the attributes of a class or a result, only those that the manual names are promised."""
    docs = Path(oske.__file__).parent.with_name("docs")
    manual = "".join(page.read_text("utf-8") for page in docs.rglob("*.md"))
    documented = set(re.findall(r"\w+", " ".join(re.findall(r"`+([^`]+)`+", manual))))
    # The manual has these words in another sense.
    documented -= {"print", "lines", "model"}
    promised_before = json.loads(earlier.RECORD.read_bytes())
    surface = {}
    for subject in OBSERVATIONS:
        facts = observe(subject) - {"", *promised_before.get(subject, ())}
        for fact in list(facts):
            names_attributes = subject == "names" or "result" in (subject[:6], fact.split("[")[0])
            if names_attributes and not documented.issuperset(re.findall(r"\.(\w+)", fact)):
                facts.remove(fact)
        if facts:
            surface[subject] = sorted(facts)
    RECORD.write_text(json.dumps(surface, indent=0, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    record()
