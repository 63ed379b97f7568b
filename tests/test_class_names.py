import ast
from collections import defaultdict

#: The examples are left out, since each is a user's file that stands alone.
SOURCE = ("spec/oske_spec", "proofs/oske_proofs", "oske", "benchmarks", "mutation")


def test_no_class_name_is_defined_twice(checkout):
    """A reader who meets a name should not have to ask which class it is."""
    places = defaultdict(list)
    for folder in SOURCE:
        for file in (checkout / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(file.read_text("utf-8"))):
                if isinstance(node, ast.ClassDef):
                    places[node.name].append(f"{file.relative_to(checkout)}:{node.lineno}")
    assert "Knapsack" in places
    assert {name: found for name, found in places.items() if len(found) > 1} == {}
