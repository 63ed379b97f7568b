import json
import signal
import subprocess
import sys

import pytest
from processes import children, eventually, has_ended, needs_proc


def test_a_short_set_takes_one_line_and_has_a_witness(cli):
    done = cli("where", "2δ ≥ q")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.splitlines() == [
        "2δ ≥ q holds on {1/6} ∪ [3/16, 1/2).",
        "It fails at δ = 1/7 ≈ 0.142857, where",
        "  2δ = 2/7 ≈ 0.285714",
        "  q = 8/21 ≈ 0.380952",
        "As in the paper, q = 1 - 2δ - 1/⌈k⌉.",
        "As in the paper, k = 2/(1 - 2δ).",
        'For another meaning, declare the name: --for q or --let "q = ...".',
    ]


def test_an_endless_set_says_so(cli_in_process):
    text = cli_in_process("where", "p <= q").stdout
    assert "infinitely many parts" in text
    assert "complete below δ = 3/8" in text


def test_it_says_where_there_is_no_value(cli_in_process):
    text = cli_in_process("where", "sqrt(delta - 0.1)/(k - 3) > 0").stdout
    assert "A denominator is 0, so it does not hold, on {1/6}." in text
    assert "A root is not real, so it does not hold, on (0, 1/10)." in text


def test_json_of_an_expression_that_starts_with_a_minus_sign(cli_in_process):
    answer = json.loads(cli_in_process("where", "-delta^2 > -1/8", "--json").stdout)
    assert answer["verdict"] == "sometimes"
    assert answer["listed_below"] == {"exact": "1/2", "value": 0.5}
    assert answer["holds"] == [
        {
            "from": {"exact": "0", "value": 0},
            "to": {"exact": "sqrt(2)/4", "value": pytest.approx(0.125**0.5)},
            "from_closed": False,
            "to_closed": False,
        }
    ]
    assert answer["witness"]["sides"]["-1/8"]["exact"] == "-1/8"


def test_undecided_exits_with_3(cli_in_process):
    done = cli_in_process("where", "p <= q", "--time-limit", "0.01", "--json")
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["verdict"], answer["holds"]) == (3, "unknown", [])
    assert answer["listed_below"]["exact"] == "0"


def test_a_mistake_is_pointed_at_and_control_codes_are_spelled_out(cli):
    done = cli("where", "p < \x1b[2J")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.splitlines() == [
        r"error: position 5: unexpected '\x1b'",
        r"  p < \x1b[2J",
        "      ^",
    ]


@needs_proc
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_stopping_the_command_leaves_no_process(name):
    command = [sys.executable, "-m", "oske", "where", "phi*p <= phi*q", "--parts", "100000"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        # A shell's background jobs inherit an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            (worker,) = eventually(lambda: children(process.pid))
            solvers = eventually(lambda: children(worker))
        finally:
            process.send_signal(getattr(signal, name))
        assert b"Traceback" not in process.communicate(timeout=30)[1]
    eventually(lambda: all(map(has_ended, [worker, *solvers])))


def test_a_line_of_a_proof_with_the_macros_of_its_paper(cli_in_process, tmp_path):
    (macros := tmp_path / "paper.tex").write_text(r"\newcommand{\load}{m}")
    done = cli_in_process(
        *("where", r"$0 \le \load \le \frac{a}{2}$", "--macros", str(macros), "--for", "m"),
        *("--let", "a = 1/2", "--given", "1/8 <= m = delta", "--range", "[0, 1]"),
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.splitlines() == [
        "0 ≤ m ≤ a/2 holds on [0, 1/4].",
        "This was asked",
        "  for δ in [0, 1]",
        "  for all  m",
        "  with     a = 1/2",
        "  given    1/8 <= m = delta",
        "The hypotheses cannot be met, so it holds vacuously, on [0, 1/8).",
        "It fails at δ = 1/2 = 0.5, where",
        "  m = 1/2 = 0.5",
        "  a/2 = 1/4 = 0.25",
        "The link m ≤ a/2 fails there.",
    ]


def test_a_witness_names_a_variable_as_the_claim_does(cli_in_process):
    done = cli_in_process(
        "where", r"\varepsilon < 1", "--for", r"\varepsilon", "--given", "eps = 1"
    )
    assert "  ε = 1" in done.stdout.splitlines()


def test_hypotheses_that_cannot_be_met_are_the_first_thing_said(cli_in_process):
    text = cli_in_process("where", "y < 0", "--for", "y", "--given", "1 < y < delta").stdout
    assert text.startswith("y < 0 holds only vacuously: the hypotheses cannot be met at any δ")


def test_json_has_the_values_and_a_range_without_end(cli_in_process):
    arguments = ["y < 1", "--for", "y", "--given", "y = 2delta", "--range", "delta > 0", "--json"]
    answer = json.loads(cli_in_process("where", *arguments).stdout)
    assert answer["witness"]["values"] == {"y": {"exact": "2", "value": 2}}
    assert answer["range"]["to"] == answer["listed_below"] == {"exact": "oo", "value": None}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--macros", "absent.tex"], "cannot read absent.tex: No such file or directory"),
        (["--range", "[1/3, 1/4]"], "--range, position 1: no δ lies between 1/3 and 1/4"),
        (["--given", r"$q \le \foo$"], r"--given, position 8: unknown command \foo"),
    ],
)
def test_a_mistake_names_its_place(cli_in_process, options, message):
    done = cli_in_process("where", "q > 0", *options)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
