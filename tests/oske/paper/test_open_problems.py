import json
from fractions import Fraction

import pytest

from oske.paper.open_problems import OPEN_PROBLEMS
from oske_proofs.catalogue import CLAIMS

PROBLEMS = {problem.name: problem for problem in OPEN_PROBLEMS}


def row(problem):
    claims = " ".join(f"`{claim}`" for claim in problem.claims)
    solved = problem.solved
    found = f"At least {solved.at_least}: `oske solve {solved.arguments}`" if solved else ""
    name = f"[{problem.name}](#{problem.name.lower().replace(' ', '-')})"
    return f"| {name} | {f'{problem.proved} {claims}'.strip()} | {found} | {problem.remains} |"


def test_the_manual_has_the_reports_table_and_a_section_for_each_row(checkout):
    lines = (checkout / "docs" / "open-problems.md").read_text("utf-8").splitlines()
    assert [line for line in lines if line.startswith("| [")] == list(map(row, OPEN_PROBLEMS))
    assert {f"## {problem.name}" for problem in OPEN_PROBLEMS} <= set(lines)


def test_each_claim_that_the_table_names_exists():
    assert {claim for problem in OPEN_PROBLEMS for claim in problem.claims} <= CLAIMS.keys()


def is_rounded_down(figure, ratio):
    return Fraction(figure) <= ratio < Fraction(figure) + Fraction(1, 100)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("Reservation costs", ""),
        ("Extra capacity", ""),
        ("Wrong estimates", ""),
        # The announcement that the documented command finds. It spares most of the search.
        ("Profits", "--estimates 0.7,0.45,0.42,0.4"),
    ],
)
def test_solve_finds_the_figure(name, hint, cli):
    solved = PROBLEMS[name].solved
    done = cli("solve", *f"{solved.arguments} {hint} --jobs 1 --time-limit 600 --json".split())
    [result] = json.loads(done.stdout)["results"]
    assert is_rounded_down(solved.at_least, Fraction(result["at_least"]["exact"]))
