from fractions import Fraction

import pytest

import oske


@pytest.fixture
def changed_example(checkout, tmp_path):
    def write(old, new):
        source = (checkout / "examples" / "saves_room.py").read_text("utf-8")
        assert old in source
        (tmp_path / "mine.py").write_text(source.replace(old, new), "utf-8")
        return tmp_path / "mine.py"

    return write


def test_the_example_is_proved_and_runs(checkout):
    path = checkout / "examples" / "saves_room.py"
    [claim] = oske.prove(path)
    assert (claim.id, claim.status, claim.items) == ("saves-room", "proved", "any")
    assert "1/(1/2 - 2*δ)" in claim.statement
    outcome = oske.run([0.1, 0.3, 0.7], [0.1, 0.3, 0.8], delta=0.1, algorithm=f"{path}:SavesRoom")
    assert (outcome.packed, outcome.gain) == ([0, 2], Fraction(9, 10))


@pytest.mark.parametrize(
    ("old", "new", "clause"),
    [
        ("plan.largest.high if", "plan.largest.estimate if", "room is saved"),
        ("- 2 * delta", "- delta", "all or enough"),
        ("estimate >= item.estimate", "estimate <= item.estimate", "none is larger"),
    ],
)
def test_a_wrong_variant_is_refuted_with_its_clause(changed_example, old, new, clause):
    [claim] = oske.prove(changed_example(old, new))
    assert claim.status == "refuted"
    assert any(clause in failure.reason and failure.values for failure in claim.failures)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("fits(load + saved, size)", "load + saved + size <= 1.0", r"mine.py, line \d+\).*float"),
        ("fits(load + saved, size)", "fits(lode, size)", r"mine.py, line \d+\).*lode"),
        ("fits(load + saved, size)", "__import__('sys').exit(0)", "exit"),
        ("def begin(target: Real) -> Plan:", "def begin(target):", "return annotation"),
        ('"saves-room"', '"theorem-8"', "must be new"),
        ('"saves-room"', '"../elsewhere"', "only letters"),
        ("SavesRoom = theorem(", "SavesRoom = print(dict) or (lambda *a, **k: 0)(", "no theorem"),
    ],
)
def test_a_file_that_cannot_be_proved_gets_a_clear_error(changed_example, old, new, message):
    with pytest.raises(oske.OskeError, match=message):
        oske.prove(changed_example(old, new))
