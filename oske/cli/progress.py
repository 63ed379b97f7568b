"""The progress of the kernel: a bar on a terminal, and a line for each quarter in a log."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from oske.cli.terminal import complain, console


@contextmanager
def kernel_progress(*passes: str) -> Iterator[Callable[[str, int, int], None]]:
    """Show the kernel's progress while the block runs.

    ``passes`` says what each run through the steps does, such as "proving".
    """
    waiting = list(passes)

    def doing(done: int, total: int) -> str:
        """The name of the current pass. After its last step, the next pass begins."""
        current = waiting[0]
        if done == total and len(waiting) > 1:
            waiting.pop(0)
        return current

    if not sys.stderr.isatty():

        def log(claim: str, done: int, total: int) -> None:
            quarters, quarters_before = 4 * done // total, 4 * (done - 1) // total
            if quarters > quarters_before:
                complain(f"{doing(done, total)}: {done} of {total} steps")

        yield log
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    columns = "{task.description:<33}", BarColumn(), MofNCompleteColumn()
    with Progress(*columns, console=console(stderr=True), transient=True) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda claim, done, total: bar.update(
            task, description=f"{doing(done, total)} {claim}", completed=done, total=total
        )
