"""``oske fuzz``: test algorithms with Hypothesis against the proved predicates."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from oske.cli.flags.output import Json, Multiplicative, Removal
from oske.cli.progress import kernel_progress
from oske.cli.terminal import Exit, print_json

_STORAGE = "HYPOTHESIS_STORAGE_DIRECTORY"


def command(
    algorithms: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[ALGORITHM]...",
            help="Built-ins or path/to/file.py:ClassName. By default, every built-in algorithm "
            "in each model where it has a guarantee, and the adversaries.",
            show_default=False,
        ),
    ] = None,
    delta: Annotated[
        str | None,
        typer.Option(metavar="D", help="One δ for all examples. By default each has its own."),
    ] = None,
    ratio: Annotated[
        str | None,
        typer.Option(
            metavar="R",
            help="The ratio to keep, such as 2.5, phi or 2/(1-2delta). By default the guarantee, "
            "or the best possible.",
        ),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="S", help="Picks the examples.")] = 0,
    examples: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=1,
            help="Examples for each algorithm and model. By default 3000, or 300 for a proved "
            "algorithm, and more until every path is reached.",
        ),
    ] = None,
    removal: Removal = False,
    multiplicative: Multiplicative = False,
    wrong_estimates: Annotated[
        bool, typer.Option("--wrong-estimates", help="Sizes may lie outside their ranges.")
    ] = False,
    per_item: Annotated[
        bool, typer.Option("--per-item", help="Each item has its own δ, up to --delta.")
    ] = False,
    save: Annotated[
        Path,
        typer.Option(
            "--save", "--save-in", metavar="DIR", help="The folder for counterexample files."
        ),
    ] = Path(),
    paths: Annotated[
        bool, typer.Option("--paths", help="Show how often each path of a built-in was taken.")
    ] = False,
    jobs: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Worker processes. By default one for each core."),
    ] = None,
    json: Json = False,
) -> None:
    """Search at random for an input that breaks a rule or a ratio. Finding none proves nothing.

    Example: oske fuzz algorithm-3-printed --removal --delta 0.1
    """
    with _no_litter():
        from oske.cli.output import fuzzing as output
        from oske.cli.output.counterexamples import saved
        from oske.search.fuzzing import campaigns
        from oske_spec.adversaries.roster import ADVERSARIES
        from oske_spec.model import Model

        model = Model(removal, multiplicative, wrong_estimates, per_item)
        if algorithms:
            planned = [campaigns.prepare(name, model, delta, ratio) for name in algorithms]
        else:
            planned = campaigns.guaranteed(model, delta, ratio)
        everything = not algorithms and model == Model() and delta is None and ratio is None
        adversaries = [adversary.name for adversary in ADVERSARIES] if everything else []
        with kernel_progress("fuzzing") as progress:
            report = campaigns.run_campaigns(
                planned, adversaries, seed, examples, jobs=jobs, progress=progress
            )

    files = [saved(result.counterexample, save) for result in report.results]
    if json:
        print_json(output.as_json(report, files, seed))
    else:
        output.print_report(report, files, seed, paths)
    if report.failures:
        raise typer.Exit(Exit.REFUTED)


@contextmanager
def _no_litter() -> Iterator[None]:
    """Hypothesis would leave its caches in the user's folder."""
    with tempfile.TemporaryDirectory(prefix="oske-") as folder:
        os.environ.setdefault(_STORAGE, folder)
        try:
            yield
        finally:
            if os.environ[_STORAGE] == folder:
                del os.environ[_STORAGE]
