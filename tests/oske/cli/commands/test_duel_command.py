import json

NOISY = """\
print("loading")
class Noisy:
    def __init__(self, estimates, delta):
        self.count = 0
        print("starting")
    def decide(self, size):
        print("deciding")
        self.count += 1
        return {answer}
"""


def test_long_runs_of_equal_items_are_folded(cli_in_process, tmp_path):
    (tmp_path / "mine.py").write_text(NOISY.format(answer="self.count % 2 == 0 and size < 0.1"))
    lines = cli_in_process(
        "duel", "mine.py:Noisy", "--delta", "0.1", "--epsilon", "0.001"
    ).stdout.splitlines()
    assert len(lines) < 20
    assert any("2–999" in line and "pack 3, 5 and 497 more" in line for line in lines)


def test_json_survives_what_a_class_prints(cli_in_process, tmp_path):
    (tmp_path / "mine.py").write_text(NOISY.format(answer="False"))
    done = cli_in_process(
        "duel", "mine.py:Noisy", "--delta", "0.1", "--epsilon", "0.015", "--removal", "--json"
    )
    result = json.loads(done.stdout)
    assert (len(result["estimates"]), len(result["sizes"]), result["packed"]) == (4, 4, [])
    assert (result["ratio"]["exact"], result["bound"]["exact"]) == ("oo", "14/9")
    assert "ε = 1/67 is used" in done.stderr


def test_an_exception_is_reported_with_its_step_and_line(cli_in_process, tmp_path):
    (tmp_path / "mine.py").write_text(NOISY.format(answer="1 / (3 - self.count) > 9"))
    done = cli_in_process("duel", "mine.py:Noisy", "--delta", "0.1")
    assert done.returncode == 2
    assert done.stderr.splitlines()[-1] == (
        "error: Noisy failed at step 3 (position 2): "
        "ZeroDivisionError: division by zero (mine.py, line 9)"
    )
