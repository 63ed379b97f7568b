from fractions import Fraction as F

import pytest

import oske
from oske.proofkit import fits, game
from oske_proofs.trusted.adversaries.saved import SavedAdversary, dumps
from oske_proofs.trusted.adversaries.trees import AdversaryTree, Arena, Reveal
from oske_spec.model import Model

PLAIN = {
    "start": 0,
    "moves": lambda load, item: {"take": load + item.size, "leave_it & $ave": load},
    "allowed": fits,
    "gain": lambda load: load,
}


def test_the_papers_game_in_a_users_words_has_its_ratio_and_its_bait():
    [solution] = oske.solve("0.1", game=game("plain", **PLAIN), items=2, jobs=1)
    assert F(2247, 1000) < solution.at_least < F(2256, 1000)
    assert solution.best_possible is None
    assert r"leave\texttt{\symbol{95}}it \& \$ave" in solution.latex()


@pytest.mark.slow
def test_the_example_is_solved_and_verified_only_for_its_own_rules(checkout, tmp_path):
    example = checkout / "examples" / "removal_fee.py"
    [solution] = oske.solve("0.1", game=f"{example}:removal_fee", items=3, save=tmp_path, jobs=1)
    assert F(1998, 1000) < solution.at_least <= 2
    [verification] = oske.verify(solution.file, example)
    assert (verification.status, verification.constants) == ("verified", {"FEE": "1/2"})
    free = tmp_path / "free.py"
    free.write_text(example.read_text("utf-8").replace("Fraction(1, 2)", "0"), "utf-8")
    assert oske.verify(solution.file, free)[0].status == "failed"
    with pytest.raises(oske.InputError, match="name that game after it"):
        oske.verify(solution.file)
    with pytest.raises(oske.InputError, match="removal-fee, not plain"):
        oske.verify(solution.file, game("plain", **PLAIN))


def forgets_to_return(load):
    if load > 1:
        return False


SEEN = []


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"allowed": forgets_to_return}, "is a return missing"),
        ({"allowed": lambda load: load <= 1.1}, "float 1.1"),
        ({"gain": lambda load: load * load}, "not linear"),
        ({"gain": lambda load: SEEN.append(load) or load}, "keeps state between calls"),
        ({"moves": lambda load, item: [load]}, "must return a dict"),
        ({"moves": lambda load, item: {"pack": [item]}}, "and no list"),
        ({"moves": lambda load, item: {"pack": load + item.size}}, "allows no move"),
        ({"start": 0.0}, "and no float"),
        ({"gain": 1}, "gain must be a function"),
    ],
)
def test_a_slip_in_a_game_is_refused_and_gives_no_ratio(change, message):
    with pytest.raises(oske.InputError, match=message):
        oske.solve("0.1", game=game("slip", **PLAIN | change), estimates="0.6,0.6", jobs=1)


def test_a_game_takes_no_rule_from_a_flag():
    with pytest.raises(oske.InputError, match="takes no --removal"):
        oske.solve("0.1", game=game("plain", **PLAIN), removal=True)


def test_a_game_that_differs_at_each_load_is_refused(checkout, tmp_path):
    source = (checkout / "examples" / "removal_fee.py").read_text("utf-8")
    unsteady = source.replace("Fraction(1, 2)", "Fraction(__import__('os').getpid())")
    (path := tmp_path / "unsteady.py").write_text(unsteady, "utf-8")
    with pytest.raises(oske.InputError, match="something else at each load: in removal-fee, FEE"):
        oske.solve("0.1", game=path)


@pytest.mark.parametrize(("gamma", "is_known"), [("0.05", True), ("0.06", False), ("0.09", False)])
def test_a_best_ratio_with_extra_capacity_is_given_only_where_the_bounds_meet(gamma, is_known):
    [solution] = oske.solve("0.06", items=1, extra_capacity=gamma, jobs=1)
    assert (solution.best_possible is not None) == is_known


@pytest.mark.parametrize("allowed", [lambda load: load <= 1.2, lambda load: load <= 6 / 5])
def test_verify_refuses_a_rounded_constant_as_solve_does(allowed, tmp_path):
    """The float is just below 6/5, so the algorithm would seem unable to pack both items."""
    first = Reveal(F(2, 5), after={"take": Reveal(F(4, 5))})
    tree = AdversaryTree(Arena(Model(no_estimates=True), None), 2, (), (), first)
    (path := tmp_path / "rounded.json").write_text(dumps(SavedAdversary(tree, F(2), "rounded")))
    with pytest.raises(oske.InputError, match=r"float 1\.2"):
        oske.verify(path, game("rounded", **PLAIN | {"allowed": allowed}))
