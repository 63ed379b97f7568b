"""The offline optimum against OR-Tools.

Each instance is solved by ``oske.optimum`` and by OR-Tools' branch-and-bound and CP-SAT knapsack
solvers, all starting from lists of Python integers, with imports done beforehand. A time is the
median of five runs, or one run if that took over a tenth of a second. A solver that has not
proved its answer within 2 s counts as 2 s, which can only favour it; oske must prove its answer.

OR-Tools is credited with its faster solver on each instance. (CP-SAT is skipped where branch and
bound took less than CP-SAT needs for an instance of two items.) A family's figure is OR-Tools'
total time over oske's. Every answer of OR-Tools is checked against oske's.
"""

import random
from collections.abc import Callable, Iterator
from fractions import Fraction
from math import lcm
from pathlib import Path
from statistics import geometric_mean

import oske
from benchmarks.figure import Figure, seconds
from oske.files.instances import read_instances

Problem = tuple[list[int], int]

_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
_TIME_LIMIT = 2.0


def _families() -> Iterator[tuple[str, list[Problem]]]:
    draw = random.Random(0)

    def uniform(count: int, largest: int) -> Problem:
        weights = [draw.randint(1, largest) for _ in range(count)]
        return weights, sum(weights) // 2

    def even(count: int) -> Problem:
        halves, capacity = uniform(count, 500)
        return [2 * half for half in halves], 2 * capacity + 1

    def avis(n: int) -> Problem:
        """Avis's family, on which branch and bound takes exponential time."""
        weights = [n * (n + 1) + j for j in range(1, n + 1)]
        return weights, (n - 1) // 2 * n * (n + 1) + n * (n - 1) // 2

    yield "weights to 1e3, n = 10,000", [uniform(10_000, 10**3) for _ in range(3)]
    yield "weights to 1e6, n = 100", [uniform(100, 10**6) for _ in range(3)]
    yield "weights to 1e12, n = 36", [uniform(36, 10**12) for _ in range(3)]
    yield "even weights, odd capacity", [even(count) for count in (30, 100, 1000)]
    yield "Avis", [avis(n) for n in (20, 30, 100)]
    for folder in ("pisinger", "kplib", "unicauca"):
        for path in sorted((_DATA / folder).glob("*")):
            problems = []
            for instance in read_instances(path):
                # OR-Tools takes whole numbers only, so all are scaled by their common denominator.
                numbers = [instance.capacity or Fraction(0), *instance.sizes]
                scale = lcm(*(int(number.denominator) for number in numbers))
                capacity, *weights = (int(scale * number) for number in numbers)
                problems.append((weights, capacity))
            yield path.name, problems


def _time(job: Callable[[], object]) -> float:
    first = seconds(job, repeats=1)
    return first if first > 0.1 else seconds(job, repeats=5)


def _oske(problem: Problem) -> tuple[float, int]:
    answers = []
    time = _time(lambda: answers.append(oske.optimum(*problem)))
    if not answers[0].proved:
        raise AssertionError("oske did not prove its answer")
    return time, int(answers[0].total)


def _or_tools(kind: str, problem: Problem, optimum: int) -> float:
    from ortools.algorithms.python.knapsack_solver import KnapsackSolver, SolverType

    weights, capacity = problem
    answers = []

    def job() -> None:
        solver = KnapsackSolver(getattr(SolverType, f"KNAPSACK_MULTIDIMENSION_{kind}_SOLVER"), "")
        solver.set_time_limit(_TIME_LIMIT)
        solver.init(weights, [weights], [capacity])
        answers.append((solver.solve(), solver.is_solution_optimal()))

    time = _time(job)
    total, proved = answers[0]
    if total > optimum or (proved and total != optimum):
        raise AssertionError(f"{kind} found {total} and oske {optimum}")
    return min(time, _TIME_LIMIT) if proved else _TIME_LIMIT


def measure() -> Iterator[Figure]:
    import oske.offline.sum_tables  # noqa: F401 (loads NumPy outside the timed part)

    # What CP-SAT needs for two items is its time to start, which no instance can undercut.
    cp_sat_start = _or_tools("CP_SAT", ([2, 3], 4), 3)
    ratios = []
    for name, problems in _families():
        ours = theirs = 0.0
        time_outs = 0
        for problem in problems:
            time, optimum = _oske(problem)
            other = _or_tools("BRANCH_AND_BOUND", problem, optimum)
            if other > cp_sat_start:
                other = min(other, _or_tools("CP_SAT", problem, optimum))
            ours, theirs = ours + time, theirs + other
            if other >= _TIME_LIMIT:
                time_outs += 1
        ratios.append(theirs / ours)
        detail = f"{len(problems)} in {ours * 1e3:.3g} ms; OR-Tools {theirs * 1e3:.4g} ms"
        if time_outs:
            detail += f", {time_outs} timed out"
        yield Figure(f"speed-up, {name}", ratios[-1], at_least=1 / 3, detail=detail)
    detail = f"{len(ratios)} families" + ("" if _DATA.is_dir() else ", without the public files")
    yield Figure("speed-up, geometric mean", geometric_mean(ratios), at_least=2, detail=detail)
