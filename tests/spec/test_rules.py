"""What the statements say, pinned to values worked out from the paper's definitions.

A proof shows that a statement holds, not that it is the intended one: with a weaker ``fits`` or a
narrower domain it may go through as well. ``python -m mutation`` therefore runs this file on each
mutant that the prover accepts.
"""

from fractions import Fraction

import pytest

from oske_spec import bounds, classes, per_item, rules, shelf
from oske_spec.adversaries import early_bait, roomy_thirds
from oske_spec.adversaries.roster import ADVERSARIES, AGAINST_EXTRA_CAPACITY
from oske_spec.algorithms import planner, tallying
from oske_spec.algorithms.planner import RangeAt
from oske_spec.shelf import Order, Shelf

HAIR = Fraction(1, 10**30)
HALF, TENTH = Fraction(1, 2), Fraction(1, 10)


def around(predicate, border):
    """The answers just below the border, on it, and just above it."""
    return [predicate(border + step * HAIR) for step in (-1, 0, 1)]


FROM, ABOVE = [False, True, True], [False, False, True]
UP_TO, BELOW = [True, True, False], [True, False, False]


def test_an_additive_range_reaches_delta_to_each_side():
    assert rules.additive(3, HALF, TENTH) == (3, HALF, 4 * TENTH, 6 * TENTH)


def test_a_multiplicative_range_reaches_a_share_to_each_side():
    assert rules.multiplicative(3, 2 * TENTH, HALF) == (3, 2 * TENTH, TENTH, 3 * TENTH)


def test_positions_count_from_zero():
    assert [rules.exists(rules.additive(at, 0, 0)) for at in (-1, 0, 1)] == FROM
    assert not rules.exists(rules.NO_ITEM)


def test_a_size_lies_from_nothing_to_the_whole_knapsack():
    assert around(rules.is_size, 0) == FROM
    assert around(rules.is_size, 1) == UP_TO


@pytest.mark.parametrize("predicate", [rules.in_range, rules.legal])
def test_a_range_includes_both_ends(predicate):
    item = rules.additive(0, HALF, TENTH)
    assert around(lambda size: predicate(item, size), 4 * TENTH) == FROM
    assert around(lambda size: predicate(item, size), 6 * TENTH) == UP_TO


def test_a_legal_size_is_a_size_however_wide_the_range():
    item = rules.additive(0, HALF, 5)
    assert around(lambda size: rules.legal(item, size), 0) == FROM
    assert around(lambda size: rules.legal(item, size), 1) == UP_TO


def test_the_capacity_is_one_and_may_be_used_up():
    assert around(rules.fits, 1) == UP_TO
    assert around(lambda size: rules.fits(3 * TENTH, size), 7 * TENTH) == UP_TO
    assert around(lambda kept: shelf.overfull(Shelf(3 * TENTH, kept)), 7 * TENTH) == ABOVE


def test_a_load_on_the_target_reaches_it():
    assert around(lambda load: rules.reaches(load, HALF), HALF) == FROM


def test_competitive_means_at_least_the_share_of_the_rival():
    assert around(lambda gain: rules.competitive(gain, 8 * TENTH, HALF), 4 * TENTH) == FROM


def test_held_to_means_at_most_the_share_of_a_packing_that_fits_and_is_not_empty():
    assert around(lambda gain: rules.held_to(gain, 8 * TENTH, HALF), 4 * TENTH) == UP_TO
    assert around(lambda rival: rules.held_to(0, rival, HALF), 0) == ABOVE
    assert around(lambda rival: rules.held_to(0, rival, HALF), 1) == UP_TO


def test_the_classes_are_those_of_definition_10():
    target, pivot = Fraction(46, 100), rules.additive(9, Fraction(52, 100), TENTH)
    mu, nu = Fraction(4, 100), Fraction(38, 100)

    def at(predicate, border):
        return around(lambda total: predicate(target, pivot, total), border)

    assert at(classes.is_tiny, mu) == BELOW
    assert (at(classes.is_small, mu), at(classes.is_small, nu)) == (FROM, UP_TO)
    assert (at(classes.is_medium, nu), at(classes.is_medium, target)) == (ABOVE, BELOW)
    assert at(classes.is_large, target) == FROM


def test_the_shelf_starts_empty_and_holds_only_what_was_packed():
    assert Shelf().load == 0
    assert Shelf(1, 20).load == 21
    assert shelf.evict(Shelf(3, 20), 1) == (2, 20)


@pytest.mark.parametrize(
    ("order", "piles"),
    [
        (Order(pack=False), (1, 20)),
        (Order(pack=True), (1, 320)),
        (Order(pack=True, as_filler=True), (301, 20)),
        (Order(pack=False, drop_fillers=True), (0, 20)),
        (Order(pack=False, drop_kept=True), (1, 0)),
    ],
)
def test_an_order_moves_exactly_what_it_names(order, piles):
    assert shelf.carry_out(Shelf(1, 20), order, 300) == piles


#: Each domain's lower end, and its upper end if it has one.
DOMAINS = {
    "0 ≤ δ < 1/2": [(0, FROM), (HALF, BELOW)],
    "0 < δ < 1/2": [(0, ABOVE), (HALF, BELOW)],
    "δ ≥ 1/2": [(HALF, FROM)],
    "δ > 0": [(0, ABOVE)],
    "δ ≥ 0": [(0, FROM)],
    "1/6 ≤ δ < 1/2": [(Fraction(1, 6), FROM), (HALF, BELOW)],
    "1/12 < δ ≤ 1/6": [(Fraction(1, 12), ABOVE), (Fraction(1, 6), UP_TO)],
    "0 ≤ δ ≤ 1/7": [(0, FROM), (Fraction(1, 7), UP_TO)],
    "0 < δ ≤ 1/7": [(0, ABOVE), (Fraction(1, 7), UP_TO)],
    "0 ≤ γ < δ ≤ 1/6, γ ≤ 1/10": [(0, ABOVE), (Fraction(1, 6), UP_TO)],
    "0 ≤ γ ≤ 2δ ≤ 1/3, γ ≤ 1/10": [(0, FROM), (Fraction(1, 6), UP_TO)],
    "δ ≤ 1/6, 0 ≤ γ < 4δ − 1/3": [(Fraction(1, 12), ABOVE), (Fraction(1, 6), UP_TO)],
    "δ ≤ 1/3, 0 ≤ γ < 2δ": [(0, ABOVE), (Fraction(1, 3), UP_TO)],
    "0 < δ ≤ (3−√5)/4": [(0, ABOVE), (bounds.THRESHOLD, UP_TO)],
    "δ ≥ (3−√5)/4": [(bounds.THRESHOLD, FROM)],
}


@pytest.mark.parametrize(
    "domain",
    [
        *(value for value in vars(bounds).values() if isinstance(value, bounds.Domain)),
        *(adversary.domain for adversary in (*ADVERSARIES, *AGAINST_EXTRA_CAPACITY)),
    ],
    ids=lambda domain: domain.text,
)
def test_a_domain_is_what_its_words_say(domain):
    ends = DOMAINS[domain.text]
    assert [(end, around(domain.contains, end)) for end, _ in ends] == ends
    assert domain.contains(1000) == (len(ends) == 1)


@pytest.mark.parametrize(
    ("domain", "delta", "end", "kind"),
    [
        (bounds.LITTLE_ROOM, TENTH / 2, TENTH / 2, BELOW),
        (bounds.LITTLE_ROOM, Fraction(1, 6), TENTH, UP_TO),
        (bounds.SOME_ROOM, TENTH / 4, TENTH / 2, UP_TO),
        (bounds.SOME_ROOM, TENTH, TENTH, UP_TO),
        (roomy_thirds.DOMAIN, TENTH, Fraction(1, 15), BELOW),
        (early_bait.DOMAIN, TENTH, 2 * TENTH, BELOW),
    ],
)
def test_the_extra_capacity_of_a_domain_is_what_its_words_say(domain, delta, end, kind):
    assert around(lambda gamma: domain.contains(delta, gamma), 0) == FROM
    assert around(lambda gamma: domain.contains(delta, gamma), end) == kind


def test_the_bounds_are_the_papers():
    at_a_tenth = bounds.irrevocable(TENTH)
    assert (at_a_tenth.floor_k, at_a_tenth.ceil_k, at_a_tenth.q) == (2, 3, Fraction(7, 15))
    assert (4 * at_a_tenth.p + 1) * (4 * at_a_tenth.p + 1) == Fraction(37, 5)
    assert bounds.simple(TENTH).target == 4 * TENTH
    assert bounds.x(TENTH) == Fraction(9, 14)
    assert bounds.x(bounds.THRESHOLD) == bounds.GOLDEN_SHARE == bounds.PHI - 1


@pytest.mark.parametrize("adversary", ADVERSARIES, ids=lambda adversary: adversary.name)
def test_the_share_that_an_adversary_forces_tends_to_its_bound(adversary):
    delta = next(d for d in (TENTH, 2 * TENTH, HALF) if adversary.domain.contains(d))
    limits = adversary.setting.bounds(delta)
    script = adversary.script(limits, 10**30)
    assert script.epsilon == HAIR
    assert adversary.forced_share(script) == adversary.bound(limits) + adversary.slack * HAIR


def test_only_the_adversaries_of_the_game_with_removal_say_so():
    removing = {adversary.name for adversary in ADVERSARIES if adversary.removal}
    assert removing == {"theorem-16", "theorem-17", "multiplicative-lower"}
    # The kernel lets an algorithm remove items only in a game that it plays out in full.
    assert {adversary.name for adversary in ADVERSARIES if adversary.is_short} == removing | {
        "three-halves"
    }


def test_the_claims_on_ranges_cover_every_target_and_every_range():
    assert around(lambda target: per_item.ANY_TARGET.contains(target, 2), 0) == FROM
    assert around(lambda target: per_item.ANY_TARGET.contains(target, 2), 1) == UP_TO
    limits = bounds.irrevocable(TENTH)
    for high, allowed in ((4 * TENTH, 4 * TENTH), (1, 5 * TENTH)):
        number = {"estimate": HALF, "low": 3 * TENTH, "high": high}.get
        assert per_item.any_range(None, 7, number) == (7, HALF, 3 * TENTH, high)
        assert per_item.any_narrow_range(limits, 7, number) == (7, HALF, 3 * TENTH, allowed)


def test_the_claim_on_corridors_covers_every_target():
    assert around(lambda target: planner.ANY_TARGET.contains(target, 2), 0) == FROM
    assert around(lambda target: planner.ANY_TARGET.contains(target, 2), 1) == UP_TO


def test_two_intervals_cover_a_corridor_up_to_their_very_ends():
    def covered(lower, upper, corridor):
        return planner.covers(*(RangeAt(0, *ends) for ends in (lower, upper, corridor)))

    assert around(lambda least: covered((1, 3), (9, 9), (least, 2)), 1) == FROM
    assert around(lambda most: covered((1, 3), (9, 9), (2, most)), 3) == UP_TO
    assert around(lambda start: covered((1, 3), (start, 5), (2, 4)), 3) == UP_TO
    assert around(lambda most: covered((1, 3), (3, 5), (2, most)), 5) == UP_TO


def is_certified(target, *rows):
    """Each row is an item's range and a corridor. It awaits its own item, and leads to the last."""
    aim, plan = planner.CorridorAim(target, last := len(rows) - 1), planner.begin(target)
    end = RangeAt(last, *rows[last][1])
    for position, (item, corridor) in enumerate(rows):
        ways = RangeAt(position, *corridor), RangeAt(position, *item), end, end
        plan = planner.scan(plan, planner.JunctionEntry(position, *item, *ways, last))
    return planner.certified(aim, plan)


def test_sound_corridors_are_certified_so_the_claim_on_them_is_not_empty():
    assert is_certified(0, ((0, 0), (0, 1)))
    rows = ((HALF, 1), (0, 0)), ((0, 0), (HALF, 1))
    assert around(lambda target: is_certified(target, *rows), HALF) == UP_TO


def test_a_tally_certifies_each_target_that_leaves_room_for_an_item_that_may_not_fit():
    tally = tallying.scan(tallying.begin(0), tallying.TallyEntry(0, HALF, 8 * TENTH, 0, 0))
    assert tallying.certified(per_item.Aim(1, 2), tally)
    tally = tallying.scan(tally, tallying.TallyEntry(1, TENTH, 3 * TENTH, HALF, 8 * TENTH))
    assert around(lambda t: tallying.certified(per_item.Aim(t, 2), tally), 7 * TENTH) == UP_TO
