import subprocess
import sys
from pathlib import Path

import oske_proofs
from oske_proofs.workers import Worker

ECHO = "import colorsys\ndef serve(receive, send): send((receive(), colorsys.__file__))\n"


def test_a_worker_starts_where_the_caller_extended_its_path(tmp_path):
    """Without site-packages and PYTHONPATH, only the appended folders lead to anything."""
    copy = tmp_path / "elsewhere" / "oske_proofs"
    copy.mkdir(parents=True)
    (copy / "__init__.py").touch()
    (copy / "workers.py").write_bytes(Path(oske_proofs.__path__[0], "workers.py").read_bytes())
    (copy / "home.py").write_text("def serve(receive, send): send(__file__)\n")
    script = """
import sys
sys.path.append("elsewhere")
from oske_proofs.workers import Worker
with Worker("oske_proofs.home") as worker:
    print(worker.receive(60), worker.log())
"""
    command = [sys.executable, "-I", "-S", "-c", script]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=100)
    assert (done.stdout.strip(), done.stderr) == (str(copy / "home.py"), "")


def test_the_callers_folders_are_found_but_hide_no_library(tmp_path, monkeypatch):
    (tmp_path / "echo.py").write_text(ECHO)
    (tmp_path / "colorsys.py").write_text("raise SystemExit('the wrong colorsys')")
    monkeypatch.syspath_prepend(tmp_path)
    with Worker("echo") as worker:
        worker.send("hello")
        message, library = worker.receive(60)
    assert message == "hello"
    assert Path(library).parent != tmp_path
