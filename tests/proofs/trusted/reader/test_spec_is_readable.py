"""The kernel traces the spec directly. Its code keeps to what a user's code may do all the same."""

import inspect
import pkgutil
from importlib import import_module
from types import SimpleNamespace

import pytest

import oske_spec
from oske_proofs.catalogue import CLAIMS
from oske_proofs.trusted.kernel.obligations import Examination
from oske_proofs.trusted.kernel.prover import closure
from oske_proofs.trusted.kernel.tracing import refused
from oske_proofs.trusted.reader.reading import Reading
from oske_proofs.trusted.reader.values import COPIED

#: The numbers and the states, which read code is given and does not look into.
BENEATH = ("exact", "radicals", "states")


def members_of_the_spec(is_wanted):
    for found in pkgutil.walk_packages(oske_spec.__path__, "oske_spec."):
        if found.name.split(".")[1] not in BENEATH:
            named = vars(import_module(found.name)).items()
            members = (each for name, each in named if is_wanted(each) and name[:2] != "__")
            yield from (each for each in members if each.__module__ == found.name)


def paths():
    """Each path of each proof, as its condition and what it assumes and shows."""
    found = []
    for proof in closure(CLAIMS.values()):
        for scenario in proof.scenarios:
            examination = Examination(proof, scenario, SimpleNamespace(seed=0))
            for run in examination._world.explore(examination._trace):
                assert not refused(run), (proof.id, scenario.name, run.result)
                found.append((run.condition, run.assumptions, repr(run.result)))
    return found


def stand_in(copy):
    """Code that calls the copy, and needs no globals of the function that it is put into."""
    return (lambda *given, _copy=None, **named: _copy(*given, **named)).__code__, {"_copy": copy}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Assigning a code object")
def test_every_claim_has_the_same_obligations_when_the_spec_is_read(monkeypatch):
    direct = paths()
    functions = [each for each in members_of_the_spec(inspect.isfunction) if not each.__closure__]
    reading = Reading()
    copies = [reading.read(function) for function in functions]
    # The kernel hands the games an algorithm or an adversary as it is, and not as a copy.
    for kind in members_of_the_spec(inspect.isclass):
        monkeypatch.setattr(kind, COPIED, True, raising=False)
    for function, copy in zip(functions, copies, strict=True):
        if copy is not function:
            code, defaults = stand_in(copy)
            monkeypatch.setattr(function, "__code__", code)
            monkeypatch.setattr(function, "__kwdefaults__", defaults)
    assert len(functions) > 100
    assert paths() == direct
