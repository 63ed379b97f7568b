"""Loads a user's files once more, in a fresh process, and refuses any that then states otherwise.

A proof is about the constants that one load gave. If they come from chance, a clock or the order
of a set, the algorithm that is run tomorrow is another one than was proved today.
"""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, Self

from oske.errors import InputError, OskeError, UndecidedError
from oske.game.helper_modules import callers_search_path
from oske.game.stated import statements_in
from oske_proofs.workers import Receive, Send, Worker

_SECONDS = 600
_ADVICE = "no constant may come from chance, a clock or the order of a set (use sorted)"


class Surroundings(NamedTuple):
    """What a file finds when it is loaded, and may change."""

    folder: str
    environment: dict[str, str]
    search_path: list[str]
    arguments: list[str]

    @classmethod
    def now(cls) -> Self:
        search_path = [str(folder) for folder in callers_search_path()]
        return cls(os.getcwd(), dict(os.environ), search_path, list(sys.argv))


def _summary(stated: Any) -> dict[str, Any]:
    return {"fingerprint": stated.fingerprint, "constants": dict(stated.constants)}


@contextmanager
def loading_again(
    files: Mapping[str, Sequence[Any]],
    before: Surroundings,
    find: Callable[[str], Iterable[Any]] = statements_in,
) -> Iterator[None]:
    """The second load runs beside the block. Raises `InputError` after it if a file differs.

    It starts from the surroundings that the first load found. ``find`` gives what a file states.
    """
    if not files:
        yield
        return
    other_seed = "2" if os.environ.get("PYTHONHASHSEED") == "1" else "1"
    environment = {**before.environment, "PYTHONHASHSEED": other_seed}
    with Worker(__name__, environment=environment) as worker:
        worker.send((list(files), before, find))
        yield
        try:
            second = worker.receive(_SECONDS)
        except TimeoutError:
            second = None
    if second is None:
        raise UndecidedError(
            f"a second load of {', '.join(files)}, in a fresh process, did not end"
        )
    for path, statements in files.items():
        _compare(path, {each.id: _summary(each) for each in statements}, second[path])


def _compare(path: str, first: dict[str, Any], second: dict[str, Any] | str) -> None:
    if isinstance(second, str):
        raise InputError(f"{path} does not load a second time, in a fresh process: {second}")
    if first == second:
        return
    raise InputError(
        f"{path} states something else at each load: {_difference(first, second)}; {_ADVICE}"
    )


def _difference(first: dict[str, Any], second: dict[str, Any]) -> str:
    if unshared := sorted(first.keys() ^ second.keys()):
        return f"only one of two loads stated {unshared[0]}"
    id = next(id for id in first if first[id] != second[id])
    for name, value in first[id]["constants"].items():
        other = second[id]["constants"].get(name, value)
        if other != value:
            return f"in {id}, {name} was {value:.60} and then {other:.60}"
    return f"{id} had other arguments or functions the second time"


def serve(receive: Receive, send: Send) -> None:
    """The fresh process. For each file it sends what that states, or why it does not load."""
    paths, before, find = receive()
    os.chdir(before.folder)
    sys.path[:], sys.argv[:] = before.search_path, before.arguments
    found: dict[str, Any] = {}
    for path in paths:
        try:
            found[path] = {each.id: _summary(each) for each in find(path)}
        except OskeError as error:
            found[path] = str(error)
    send(found)
