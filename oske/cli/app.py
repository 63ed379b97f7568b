"""The ``oske`` command: finds the subcommand, runs it and turns errors into exit codes."""

import gc
import os
import sys
import traceback
from importlib import import_module
from typing import Annotated

import typer

import oske
from oske.cli.signals import exit_on_signals
from oske.cli.terminal import Exit, complain, prepare_streams
from oske.errors import OskeError, UndecidedError

#: Every command, as ``--help`` groups them.
USES = {
    "Prove the paper, or a theorem of your own": ("prove", "verify", "ratio", "plot", "report"),
    "Find the best ratio of a game": ("solve",),
    "Test an algorithm": ("measure", "check", "fuzz", "duel"),
    "Audit inequalities": ("audit", "where"),
    "Decide on a budget": ("run", "decide", "optimum"),
}


def _show_version(asked: bool) -> None:
    if asked:
        print(f"oske {oske.__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Online knapsack with size estimates: prove it, audit it, test it and run it."""


def build(first_argument: str = "") -> typer.Typer:
    """The application. Where the command is known, no other is imported, for a quick start."""
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(_root)
    uses = {name: use for use, names in USES.items() for name in names}
    needed = [first_argument] if first_argument in uses else list(uses)
    for name in needed:
        module = import_module(f"oske.cli.commands.{name}")
        settings = getattr(module, "SETTINGS", {})
        app.command(name, rich_help_panel=uses[name], **settings)(module.command)
    return app


def main() -> None:
    """Run the command line."""
    # Tracing and long files make many objects and few cycles, so Python may look for those rarely.
    gc.set_threshold(50_000)
    exit_on_signals()
    prepare_streams()
    try:
        _run()
    except OskeError as error:
        complain(f"error: {error}")
        sys.exit(Exit.UNDECIDED if isinstance(error, UndecidedError) else Exit.BAD_INPUT)
    except OSError as error:
        # Standard output may be what failed, and Python would fail again in flushing it at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if isinstance(error, BrokenPipeError):
            sys.exit(Exit.BROKEN_PIPE)
        place = f"{error.filename}: " if error.filename else ""
        complain(f"error: {place}{error.strerror or error}")
        sys.exit(Exit.BAD_INPUT)
    except Exception:
        # Python's own status for a crash is 1, which here means "refuted".
        traceback.print_exc()
        complain("error: oske failed unexpectedly, so nothing is decided")
        sys.exit(Exit.UNDECIDED)


def _run() -> None:
    try:
        app = build(sys.argv[1] if len(sys.argv) > 1 else "")
        app(prog_name="oske")
    except SystemExit as leaving:
        # Typer and Rich answer a closed pipe with status 1, which here means "refuted".
        if isinstance(leaving.__context__, BrokenPipeError):
            raise leaving.__context__ from None
        raise
    finally:
        sys.stdout.flush()
