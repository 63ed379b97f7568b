"""`check` gives the same verdict wherever Python, a library and the user's code lie."""

import os
import subprocess
import sys

import pytest

from oske.game.user_files import is_users

SCRIPT = """
import dataclasses, fractions, oske

@dataclasses.dataclass(frozen=True)
class Rule:
    half: fractions.Fraction = fractions.Fraction(1, 2)

class Sound:
    def __init__(self, estimates, delta):
        sure = [at for at, estimate in enumerate(estimates) if estimate >= Rule().half]
        self.only, self.load, self.position = (sure or [None])[0], 0, -1

    def decide(self, size):
        self.position += 1
        pack = Rule() in {Rule()} and self.only in (None, self.position) and self.load + size <= 1
        self.load += size if pack else 0
        return pack

class KeepsNotes(Sound):
    def decide(self, size, notes=[]):
        notes.append(1)
        return Sound.decide(self, size)

for cls in (Sound, KeepsNotes):
    result = oske.check(cls, "0.1", "2.5", max_items=2, jobs=1)
    print(result.verdict, result.reason)
"""


def run_script(**environment):
    command = [sys.executable, "-c", SCRIPT]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


@pytest.mark.skipif(os.name != "posix", reason="it needs a symbolic link")
def test_a_class_of_python_c_is_followed_also_where_python_is_behind_a_link(tmp_path):
    (link := tmp_path / "python").symlink_to(sys.base_prefix)
    sound, keeps_notes = run_script(PYTHONHOME=str(link))
    assert sound == "no-counterexample None"
    assert keeps_notes.startswith("unknown <your code>, line 21: it changes state")


def test_a_package_installed_beside_a_users_file_is_a_library(tmp_path):
    (tmp_path / "thing-1.0.dist-info").mkdir()
    (tmp_path / "thing-1.0.dist-info" / "RECORD").write_text("thing/parts.py,sha256=x,1\n")
    assert not is_users(str(tmp_path / "thing" / "parts.py"))
    assert is_users(str(tmp_path / "mine.py"))


@pytest.mark.skipif(os.name != "posix", reason="it needs a symbolic link")
def test_the_standard_library_is_known_under_any_of_its_names(tmp_path):
    (link := tmp_path / "library").symlink_to(os.path.dirname(subprocess.__file__))
    assert not is_users(str(link / "fractions.py"))
