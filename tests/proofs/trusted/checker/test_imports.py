import ast
import sys
from pathlib import Path

from oske_proofs.trusted import checker

#: The type in which any oracle answers the kernel.
ANSWER = "oske_proofs.trusted.kernel.obligations.Answer"


def nodes():
    for file in Path(checker.__path__[0]).rglob("*.py"):
        yield from ast.walk(ast.parse(file.read_bytes()))


def test_the_checker_imports_the_standard_library_alone():
    imported = {
        f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
        for node in nodes()
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
    }
    outside = {name for name in imported if name.partition(".")[0] not in sys.stdlib_module_names}
    assert {name for name in outside if not name.startswith(f"{checker.__name__}.")} == {ANSWER}


def test_the_checker_names_no_float_and_nothing_that_runs_data():
    names = {node.id for node in nodes() if isinstance(node, ast.Name)}
    assert "Fraction" in names
    assert not names & {"eval", "exec", "compile", "__import__", "importlib", "pickle", "float"}
