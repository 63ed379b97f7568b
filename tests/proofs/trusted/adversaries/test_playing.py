import math
import random
from dataclasses import replace
from fractions import Fraction as F
from functools import cache
from itertools import combinations

import pytest

from oske_proofs.trusted.adversaries.playing import forced_ratio
from oske_proofs.trusted.adversaries.trees import AdversaryTree, Arena, Bait, Lure, Reveal
from oske_proofs.trusted.checker.formulas import Rejected
from oske_spec.game_rules import built_in
from oske_spec.model import Model

ARENAS = [
    Arena(Model(), F(1, 4)),
    Arena(Model(), F(1, 6)),
    Arena(Model(extra_capacity=F(1, 6)), F(1, 4)),
    Arena(Model(no_estimates=True), None),
    Arena(Model(no_estimates=True, removal=True), None),
    Arena(Model(multiplicative=True), F(1, 3)),
    Arena(Model(reservation=F(1, 4)), F(1, 4)),
    Arena(Model(reservation=F(1, 4), removal=True), F(1, 4)),
    Arena(Model(profits=True, removal=True), F(1, 4)),
]


def ratio(adversary):
    return forced_ratio(built_in(adversary.arena.model), adversary)


def subsets(items):
    return [each for count in range(len(items) + 1) for each in combinations(items, count)]


@cache
def best_packing(items):
    packings = {(0, 0)}
    for size, value in items:
        packings |= {(load + size, worth + value) for load, worth in packings if load + size <= 1}
    return max(worth for _, worth in packings)


def best_algorithm(tree):
    """The lowest ratio of any algorithm, with each item of bait played and the true optimum.

    It shares no code with the checker or the spec, and fails if the adversary breaks a rule.
    """
    model, delta, bait = tree.arena.model, tree.arena.delta, tree.bait
    queue = list(range(tree.items))
    if bait:
        queue[bait.position : bait.position] = ["bait"] * bait.items

    def size(items):
        return sum(item[1] for item in items)

    def value(items):
        return sum(item[2] for item in items)

    def end(shown, held, reserved):
        assert len(shown) == len(queue) or (model.no_estimates and not model.profits)
        keeps = subsets(held) if model.removal else [held]
        finals = [(*kept, *more) for kept in keeps for more in subsets(reserved)]
        gain = max(value(each) for each in finals if size(each) <= 1 + model.extra_capacity)
        gain -= (model.reservation or 0) * size(reserved)
        optimum = best_packing(tuple(sorted(item[1:] for item in shown if any(item[1:]))))
        return F(optimum) / gain if gain > 0 else math.inf if optimum else 0

    def play(step, shown, held, reserved):
        if step is None:
            return end(shown, held, reserved)
        name, taken = queue[len(shown)], size([item for item in held if item[0] == "bait"])
        if name == "bait":
            estimate = F(1, bait.items)
            actual = worth = estimate if taken < step.stop else 0
        else:
            estimate = tree.estimates[name] if tree.estimates else None
            actual = step.size + step.slope * taken
            worth = tree.values[name] if model.profits else actual
        assert 0 <= actual <= 1
        if not model.no_estimates:
            assert abs(actual - estimate) <= (delta * estimate if model.multiplicative else delta)
        item, ratios = (name, actual, worth), []
        for gone in subsets(held) if model.removal else [()]:
            kept = tuple(each for each in held if each not in gone)
            removal = " and ".join(f"item {each[0] + 1}" for each in gone)
            moves = {"skip": (kept, reserved), "pack": ((*kept, item), reserved)}
            if model.reservation is not None:
                moves["reserve"] = kept, (*reserved, item)
            for move, (now, aside) in moves.items():
                if size(now) > 1 + model.extra_capacity:
                    continue
                if name != "bait":
                    label = f"remove {removal}, {move}" if gone else move
                    then = step.after.get(label, step.otherwise)
                elif queue[len(shown) + 1 :][:1] == ["bait"]:
                    then = step
                else:
                    has_stopped = taken + (actual if move == "pack" else 0) >= step.stop
                    then = step.stopped if has_stopped else step.running
                ratios.append(play(then, (*shown, item), now, aside))
        return min(ratios)

    return play(tree.first, (), (), ())


def drawn(chance):
    """An adversary that is mostly sound. Now and then a part is altered at random."""
    arena, items = chance.choice(ARENAS), chance.choice([1, 2, 2, 3])
    estimates = tuple(F(chance.randint(5, 9), 12) for _ in range(items))
    bait = None
    if not (arena.model.removal or arena.model.reservation) or chance.random() < 0.1:
        bait = chance.choice(
            [None, Bait(chance.choice([4, 4, 6]), chance.randrange(min(items, 2)))]
        )

    def step(position, lured):
        if chance.random() < 0.01:
            position += chance.choice([-1, 1]) if position else 1
        if bait and position == bait.position and not lured:
            stop = F(chance.randint(0, 5), 12)
            return Lure(stop, step(position, True), step(position, True))
        if position >= items:
            return None
        reach = 2 if chance.random() < 0.98 else 5
        size = estimates[position] + F(chance.randint(-reach, reach), 12)
        slope = F(chance.choice([0, 0, 0, 0, -1, 1]), 4) if lured else F(0)
        move = chance.choice(["pack", "skip", "remove item 1, pack"])
        return Reveal(size, slope, {move: step(position + 1, lured)}, step(position + 1, lured))

    values = tuple(F(chance.randint(0, 4)) for _ in range(items)) if arena.model.profits else ()
    announced = () if arena.model.no_estimates else estimates
    return AdversaryTree(arena, items, announced, values, step(0, False), bait)


@pytest.mark.parametrize("draws", [100, pytest.param(500, marks=pytest.mark.slow)])
def test_no_algorithm_beats_the_ratio_of_an_altered_adversary(draws):
    chance, outcomes = random.Random(draws), set()
    for _ in range(draws):
        adversary = drawn(chance)
        try:
            checked = ratio(adversary)
        except Rejected:
            outcomes.add("rejected")
            continue
        best = best_algorithm(adversary)
        assert checked <= best if adversary.bait else checked == best, adversary
        if checked > 1:
            outcomes.add("bait" if adversary.bait else "plain")
    assert outcomes == {"rejected", "bait", "plain"}


def script(*sizes):
    return Reveal(F(sizes[0]), otherwise=script(*sizes[1:])) if sizes else None


BAITED = AdversaryTree(
    Arena(Model(), F(1, 10)),
    items=1,
    estimates=(F(9, 10),),
    values=(),
    first=Lure(F(1, 10), script(1), script("0.8")),
    bait=Bait(10),
)


def test_bait_that_never_stops_fills_the_optimum():
    assert ratio(BAITED) == F(5, 4)


def test_only_the_bait_that_was_surely_shown_counts_for_the_optimum():
    """An algorithm that packs the first tiny item leaves the optimum no other."""
    adversary = replace(BAITED, first=Lure(F(1, 10), script("0.8"), script("0.8")))
    assert ratio(adversary) == 1


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"bait": Bait(5)}, "announced as 1/5 may not turn out as 0"),
        ({"arena": Arena(Model(multiplicative=True), F(1, 2))}, "may not turn out as 0"),
        ({"arena": Arena(Model(profits=True), F(1)), "values": (F(1),)}, "may not turn out as 0"),
        ({"arena": Arena(Model(removal=True), F(1, 10))}, "just be packed or skipped"),
        ({"arena": Arena(Model(reservation=F(1)), F(1, 10))}, "just be packed or skipped"),
        ({"bait": None}, "bait out of turn"),
        ({"bait": Bait(10, position=1)}, "bait out of turn"),
        ({"bait": Bait(10, position=2)}, "no place"),
        ({"first": script(1)}, "reveals item 1 out of turn"),
        ({"first": Lure(F(1, 10), script(1), None)}, "ends a game before item 1"),
        ({"first": Lure(F(1, 10), script(1, 1), script(1))}, r"item 2 \(after skip\) out of turn"),
        ({"first": Lure(F(1, 10), script(1), script("0.79"))}, "not legal for its estimate 9/10"),
        ({"estimates": (F(1),), "first": Lure(F(0), script("1.1"))}, "not from 0 to 1"),
        ({"first": Lure(F(1, 2), script(1), Reveal(F(4, 5), F(-1)))}, "size 7/10 of item 1"),
        ({"estimates": ()}, "0 estimates, where 1 are needed"),
    ],
)
def test_an_adversary_that_breaks_a_rule_is_rejected(change, cause):
    with pytest.raises(Rejected, match=cause):
        ratio(replace(BAITED, **change))


def test_a_game_with_no_move_forces_nothing():
    stuck = replace(built_in(Model()), allowed=lambda state: False)
    with pytest.raises(Rejected, match="allows no move"):
        forced_ratio(stuck, BAITED)


def test_a_game_with_nothing_to_gain_rules_out_no_ratio():
    """With extra capacity, or a gain of its own, an algorithm's ratio may lie below 1."""
    arena = Arena(Model(no_estimates=True), None)
    assert ratio(AdversaryTree(arena, 0, (), (), None)) == 0
    assert ratio(AdversaryTree(arena, 1, (), (), script(0))) == 0
