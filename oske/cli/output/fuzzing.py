"""The results of fuzzing, for people and as JSON."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from oske.cli.columns import print_table
from oske.cli.output.counterexamples import counterexample_json, print_counterexample
from oske.search.fuzzing.campaigns import FuzzReport, FuzzResult, flags_of
from oske.values.numbers import show, to_float
from oske.values.serialising import json_fields
from oske.values.text import counted, printable


def print_report(report: FuzzReport, files: list[Path | None], seed: int, paths: bool) -> None:
    """The verdict, then each failure, then a row for each algorithm that passed."""
    print(_verdict(report, seed))
    for result, file in zip(report.results, files, strict=True):
        _print_failure(result, file)
    for duel in report.adversaries:
        if duel.failure:
            print(f"\nThe adversary of {duel.adversary} fails: {duel.failure}")
    if passed := [result for result in report.results if not result.counterexample]:
        print()
        header = ("Algorithm", "Model", "Examples", "Closest ratio", "Paths")
        print_table(header, [_row(result) for result in passed], right=("Examples", "Paths"))
    if winners := [duel for duel in report.adversaries if not duel.failure]:
        games = counted(sum(duel.examples for duel in winners), "game")
        print(f"\n{len(winners)} adversaries played fair and won, in {games}.")
    if paths:
        for result in report.results:
            _print_paths(result)
    elif any(result.paths for result in passed):
        print("\n--paths shows how often each path was taken.")


def _verdict(report: FuzzReport, seed: int) -> str:
    tried = counted(sum(result.examples for result in report.results), "example")
    if report.failures:
        return f"{counted(report.failures, 'counterexample')} in {tried} under seed {seed}."
    verdict = f"No counterexample in {tried} under seed {seed}"
    if paths := [path for result in report.results for path in result.paths]:
        verdict += f"; {len([path for path in paths if path.count])} of {len(paths)} paths reached"
    return f"{verdict}. This is a test, not a proof."


def _print_failure(result: FuzzResult, file: Path | None) -> None:
    if found := result.counterexample:
        where = "" if isinstance(found.delta, Sequence) else f", at δ = {show(found.delta)}"
        print(f"\n{printable(result.algorithm)}: {result.model}")
        print(f"Counterexample after {counted(result.examples, 'example')}{where}:\n")
        print_counterexample(found, file)


def _row(result: FuzzResult) -> tuple[str, ...]:
    flags = [name.replace("_", "-") for name, is_set in flags_of(result.model).items() if is_set]
    if (limit := to_float(result.closest_limit)) is None:
        closest = "none is due without --ratio"
    else:
        closest = f"{float(result.closest_ratio):.6g} of {limit:.6g}"
    reached = [path for path in result.paths if path.count]
    paths = f"{len(reached)} of {len(result.paths)}" if result.paths else "–"
    return result.algorithm, ", ".join(flags) or "additive", f"{result.examples:,}", closest, paths


def _print_paths(result: FuzzResult) -> None:
    if not result.paths:
        return
    rows = []
    for path in result.paths:
        held = [text for text, outcome in path.tests if outcome]
        rows.append((f"{path.count:,}", path.move, "; ".join(held) or "none"))
    print(f"\n{printable(result.algorithm)}: {result.model}")
    print_table(("Reached", "Move", "Tests that held on the path"), rows, right=("Reached",))


def as_json(report: FuzzReport, files: list[Path | None], seed: int) -> dict[str, Any]:
    return {
        "seed": seed,
        "results": list(map(_result_json, report.results, files)),
        "adversaries": report.adversaries,
    }


def _result_json(result: FuzzResult, file: Path | None) -> dict[str, Any]:
    return {
        "algorithm": result.algorithm,
        **flags_of(result.model),
        **json_fields(result, "examples", "closest_ratio", "closest_limit"),
        "counterexample": counterexample_json(result.counterexample, file),
        "paths": [
            {
                "tests": [{"test": text, "held": held} for text, held in path.tests],
                "move": path.move,
                "count": path.count,
            }
            for path in result.paths
        ],
    }
