import json

import pytest


@pytest.fixture
def cli(cli_in_process):
    return cli_in_process


def test_the_ratio_is_printed_exactly_and_as_a_decimal(cli):
    assert "14/9 ≈ 1.55556" in cli("ratio", "0.1", "--removal").stdout


@pytest.mark.parametrize(
    ("delta", "ratio"),
    [("1/4", {"exact": "4", "value": 4.0}), ("0.5", {"exact": "oo", "value": None})],
)
def test_json_holds_the_ratio(cli, delta, ratio):
    assert json.loads(cli("ratio", delta, "--json").stdout)["ratio"] == ratio


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["-0.1"], "must not be negative"), (["15%", "--multiplicative"], "above 1/7")],
)
def test_bad_input_gets_one_line(cli, arguments, message):
    done = cli("ratio", *arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr
