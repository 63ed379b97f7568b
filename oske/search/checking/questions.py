"""What is asked of the workers, and what they report."""

import functools
import io
import marshal
import pickle
import sys
from dataclasses import dataclass, field
from fractions import Fraction
from types import CodeType
from typing import Any

from oske.errors import InputError
from oske.game.players import Contender
from oske.game.registry import resolve
from oske.game.statements import Statement
from oske.game.user_files import is_own, is_users
from oske.search.checking.paths import Branch
from oske.search.counterexamples import Counterexample
from oske.search.judging import ASK_FOR_RATIO, Judge
from oske.values.numbers import show
from oske_spec.exact import Real, inverse
from oske_spec.model import Model


@dataclass(frozen=True)
class Question:
    """Does the algorithm keep this ratio, by legal moves, on every legal input?"""

    #: As ``oske run --algorithm`` takes it.
    algorithm: str
    delta: Fraction
    #: None for what a theorem states, or else the best possible.
    ratio: Real | None
    model: Model
    #: The class, where the caller gave one and not its file.
    pickled: bytes | None = None

    def judge(self) -> Judge:
        """For the algorithm loaded afresh, with nothing left in it from any game."""
        contender = resolve(self.algorithm if self.pickled is None else pickle.loads(self.pickled))
        return Judge(self.algorithm, contender, self.model, self.ratio_for(contender))

    def ratio_for(self, contender: Contender) -> Real:
        share = Judge(self.algorithm, contender, self.model, self.ratio).share(self.delta)
        if share <= 0:
            raise InputError(f"at δ = {show(self.delta)} the ratio is unbounded, {ASK_FOR_RATIO}")
        return inverse(share)


@dataclass(frozen=True)
class Task:
    items: int
    #: None asks for the first branches, one for each state that the constructor can end in.
    branches: list[Branch] | None


@dataclass
class Report:
    """The outcome of a short spell of work on a `Task`."""

    ratio: Real
    paths: int = 0
    unexplored: list[Branch] = field(default_factory=list)
    #: The first path, whole.
    sample: Branch | None = None
    counterexamples: list[Counterexample] = field(default_factory=list)
    #: Why some paths are neither cleared nor refuted.
    doubts: list[str] = field(default_factory=list)
    #: How many faults did not replay.
    phantoms: int = 0
    float_line: str | None = None


class Stopped(Exception):
    """The search cannot go on. The message says why."""


def pickled(cls: type) -> bytes:
    """The class by value: a worker cannot import it from a script, a notebook or a function."""
    import cloudpickle  # type: ignore[import-untyped]

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, thing: Any) -> Any:
            # A cached function would go by name.
            if isinstance(thing, functools._lru_cache_wrapper):
                return _cached, (thing.__wrapped__,)
            # cloudpickle would drop the file's name, which says whose code it is.
            if isinstance(thing, CodeType):
                return marshal.loads, (marshal.dumps(thing),)
            return super().reducer_override(thing)

    # A theorem's class is ours, but its functions may lie in any module of the user's.
    helpers = {
        name
        for name, module in list(sys.modules.items())
        if is_users(getattr(module, "__dict__", {}).get("__file__") or "<string>")
    }
    homes = {
        module
        for name, module in list(sys.modules.items())
        if name == cls.__module__ or (issubclass(cls, Statement) and name in helpers)
        if not is_own(vars(module).get("__file__") or "")
        if name not in cloudpickle.list_registry_pickle_by_value()
    }
    for home in homes:
        cloudpickle.register_pickle_by_value(home)
    try:
        Pickler(buffer := io.BytesIO()).dump(cls)
    except (TypeError, pickle.PicklingError) as error:
        raise InputError(
            f"the class {cls.__name__} cannot be sent to a worker process ({error}); "
            "name it as 'path/to/file.py:ClassName' instead"
        ) from None
    finally:
        for home in homes:
            cloudpickle.unregister_pickle_by_value(home)
    return buffer.getvalue()


def _cached(function: Any) -> Any:
    return functools.cache(function)
