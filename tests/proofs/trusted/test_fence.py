"""What the import contracts cannot say, since they name each library that they forbid."""

import ast
import sys
from itertools import chain
from pathlib import Path

import oske
import oske_proofs
import oske_spec
from oske_proofs import trusted

INSIDE = ("oske_spec", "oske_proofs.trusted")


def nodes(package):
    for file in Path(package.__path__[0]).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            yield file, node


def imports(package):
    for _, node in nodes(package):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_trusted_code_imports_only_itself_and_the_standard_library():
    imported = {*imports(trusted), *imports(oske_spec)}
    outside = {name for name in imported if not name.startswith(INSIDE)}
    assert "fractions.Fraction" in outside
    assert {name.partition(".")[0] for name in outside} <= sys.stdlib_module_names


def gives_the_word(node):
    """It has the word as a value. A comparison and a dictionary's key only ask for it."""
    if isinstance(node, ast.Compare):
        return False
    parts = node.values if isinstance(node, ast.Dict) else ast.iter_child_nodes(node)
    return any(isinstance(part, ast.Constant) and part.value == "verified" for part in parts)


def test_only_trusted_code_says_verified():
    every = chain(nodes(oske), nodes(oske_proofs))
    files = {file for file, node in every if gives_the_word(node)}
    assert files
    assert [file for file in files if not file.is_relative_to(trusted.__path__[0])] == []
