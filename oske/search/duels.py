"""A lower bound as a game: an adversary, the spec's or a user's, against any algorithm."""

from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from math import ceil, inf
from typing import Any

from oske.errors import AlgorithmError, InputError
from oske.game.contender import Contender
from oske.game.players import Announcement
from oske.game.ratios import ratio_of_run, ratio_of_share
from oske.game.referee import Referee
from oske.game.registry import resolve
from oske.game.statements import Statement
from oske.game.user_classes import load_named
from oske.search.saved_adversaries import checked_for_duel, names_a_file, play_saved
from oske.values.models import read_model
from oske.values.numbers import fraction, positive, quoted, read_delta, show
from oske_spec import games, rules
from oske_spec.adversaries import Adversary, Script
from oske_spec.adversaries.roster import ADVERSARIES
from oske_spec.driver import GameRecord, Move, estimates_of, play_duel
from oske_spec.exact import Real, inverse
from oske_spec.model import MAIN_GAME, Model

#: The longest game that is played. It takes some seconds.
MAX_ITEMS = 200_000

#: The choices for 1/ε by default, and the share of the bound that the ε term should stay within.
_ROUND_STEPS = (1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000)
_TOLERANCE = Fraction(1, 100)


@dataclass(frozen=True, kw_only=True)
class PlayedDuel(GameRecord[Fraction]):
    """A game against an adversary."""

    # A duel may have too many items to print.
    estimates: list[Fraction] = field(repr=False)
    sizes: list[Fraction] = field(repr=False)
    moves: list[Move] = field(repr=False, default_factory=list)
    #: The share of the optimum that the algorithm is proved to gain, if any.
    guarantee: Real | None
    #: The fullest of the adversary's own packings that fits.
    rival: Fraction


@dataclass(frozen=True, kw_only=True)
class Duel(PlayedDuel):
    """A game against the strongest adversary, and what it shows."""

    algorithm: str
    adversary: str
    delta: Fraction
    epsilon: Fraction
    optimum: Fraction
    #: False if ``optimum`` is only the fullest packing that was found.
    optimum_proved: bool
    #: This game's optimum over its gain.
    ratio: Fraction | float
    #: The ratio that the adversary forces as ε goes to 0.
    bound: Real | float
    #: At this ε, no algorithm gains a larger share of the optimum.
    forced_share: Real
    #: The capacity up to which that holds, and the algorithm's own.
    bound_capacity: Real
    capacity: Real
    #: The adversary comes from `solve`. It was checked, and its ε is fixed: 0 if it has no bait.
    is_saved: bool = False


def play(
    adversary: Adversary, script: Script, contender: Contender, assumed: Any = None
) -> PlayedDuel:
    """With ``assumed``, each item must be fair, and meet what the algorithm assumes."""
    estimates = [fraction(estimate) for estimate in estimates_of(adversary, script)]
    referee = Referee(contender, Announcement(estimates, script.bounds.delta, adversary.model))

    def answer(load: Real, position: int, size: Real) -> Move:
        return referee.offer(fraction(size))

    def watch(state: games.DuelState) -> None:
        if assumed:
            _require_fair(adversary, state, assumed)

    game, last = play_duel(adversary, script, answer, watch)
    return PlayedDuel(
        estimates=estimates,
        sizes=[fraction(size) for size in game.sizes],
        moves=list(game.moves),
        guarantee=referee.player.guarantee.trusting,
        rival=fraction(max(filter(rules.fits, last.own), default=0)),
    )


def _require_fair(adversary: Adversary, state: games.DuelState, assumed: Any) -> None:
    item, size = adversary.announce(state.script, state.position), games.next_size(adversary, state)
    what = f"at position {item.position}, {adversary.name} reveals"
    if any(isinstance(number, float) for number in (size, item.estimate)):
        raise AlgorithmError(f"{what} a float; write its constants as Fractions")
    if not games.plays_fair(adversary, state):
        raise AlgorithmError(f"{what} {show(size)}, which is illegal for {show(item.estimate)}")
    if not assumed(item, size):
        raise InputError(f"{what} {show(size)}, which the algorithm's theorem assumes away")


def _named(name: object) -> Adversary:
    """One of the spec's by its id, or a user's lower bound, itself or as ``file.py:NAME``."""
    own = {adversary.name: adversary for adversary in ADVERSARIES}
    if isinstance(name, str) and name in own:
        return own[name]
    from oske.game.stated import StatedAdversary

    if isinstance(name, str) and (":" in name or name.endswith(".py")):
        path, _, member = (f"{name}:" if name.endswith(".py") else name).rpartition(":")
        name = load_named(path, member, StatedAdversary, "lower bound", "theorem")
    if not isinstance(name, StatedAdversary):
        raise InputError(
            f"unknown adversary {quoted(name)}; there are {', '.join(own)}, "
            "your own lower_bound as path/to/file.py:NAME, and a .json file from oske solve"
        )
    return name.playable()


def covering(delta: Fraction, model: Model) -> list[Adversary]:
    """The spec's adversaries that can play at δ. Their games are legal in the looser models too."""
    plain = Model(model.removal, model.multiplicative)
    return [each for each in ADVERSARIES if each.model == plain and each.domain.contains(delta)]


def script_with(adversary: Adversary, delta: Fraction, steps: int = 0) -> Script:
    """The script for ε = 1/steps, or for the largest ε that the proof allows if that is smaller."""
    limits = adversary.setting.bounds(delta)
    return adversary.script(limits, max(steps, ceil(inverse(adversary.largest_epsilon(limits)))))


def strongest(delta: Fraction, model: Model = MAIN_GAME) -> Adversary:
    """The adversary of this model with the lowest bound at δ."""
    if delta == 0:
        raise InputError("δ = 0 is the offline problem, which has no adversary; give a δ above 0")
    able = covering(delta, model)
    return min(able, key=lambda adversary: adversary.bound(adversary.setting.bounds(delta)))


def script_for(adversary: Adversary, delta: Fraction, epsilon: Fraction | None = None) -> Script:
    """The script for ε, rounded down to 1/n, or for a default ε. The proof covers each one."""
    limits = adversary.setting.bounds(delta)
    largest = adversary.largest_epsilon(limits)
    shortest = script_with(adversary, delta)
    where = f"{adversary.name} at δ = {show(delta)}"
    if adversary.count(shortest) < 1:
        raise InputError(f"{where} has no items")
    if adversary.count(shortest) > MAX_ITEMS:
        raise InputError(
            f"no ε works for {where}: its shortest game has {adversary.count(shortest):,} items, "
            f"and the limit is {MAX_ITEMS:,}"
        )
    default = _default_script(adversary, limits, shortest)
    if epsilon is None:
        return default
    if epsilon > largest:
        raise InputError(
            f"ε = {show(epsilon)} is too large for {where}; --epsilon {shortest.epsilon} works, "
            "and smaller ones come closer to the bound"
        )
    script = adversary.script(limits, ceil(1 / epsilon))
    if adversary.count(script) > MAX_ITEMS:
        raise InputError(
            f"ε is too small for {where}: the game would pass the limit of {MAX_ITEMS:,} items; "
            f"--epsilon {default.epsilon} works"
        )
    return script


def _default_script(adversary: Adversary, limits: Any, shortest: Script) -> Script:
    """The first round ε that is close to the bound, or else the closest within the limit."""
    chosen, close = shortest, adversary.bound(limits) * (1 + _TOLERANCE)
    for steps in (steps for steps in _ROUND_STEPS if steps >= shortest.steps):
        script = adversary.script(limits, steps)
        if adversary.count(script) > MAX_ITEMS:
            break
        chosen = script
        if adversary.forced_share(script) <= close:
            break
    return chosen


def duel(
    algorithm: object,
    delta: object,
    epsilon: object = None,
    removal: bool = False,
    multiplicative: bool = False,
    *,
    adversary: object = None,
) -> Duel:
    """Play an adversary against an algorithm: by default the paper's that is strongest at δ.

    >>> result = duel("algorithm-3", "0.1", epsilon="0.001", removal=True)
    >>> print(result.adversary, result.bound, round(float(result.ratio), 3))
    theorem-16 14/9 1.553
    """
    model = read_model(removal, multiplicative)
    accuracy = read_delta(delta, model.multiplicative)
    asked = None if epsilon is None else positive(epsilon, "epsilon")
    contender = resolve(algorithm, model)
    if names_a_file(adversary):
        if asked is not None:
            raise InputError("a saved adversary has its own ε, so give none")
        return _saved_duel(str(adversary), contender, accuracy, model)
    opponent = _opponent(adversary, accuracy, model)
    terms = contender.statement.terms(accuracy, model)
    script = script_for(opponent, accuracy, asked)
    # The spec's adversaries are proved fair, and their games are long.
    plain = adversary is None and contender.statement is Statement
    game = play(opponent, script, contender, None if plain else terms.allows)
    optimum, proved = _optimum(game)
    return Duel(
        **{each.name: getattr(game, each.name) for each in fields(game)},
        algorithm=contender.name,
        adversary=opponent.name,
        delta=accuracy,
        epsilon=fraction(script.epsilon),
        optimum=optimum,
        optimum_proved=proved,
        ratio=ratio_of_run(game.gain, optimum),
        bound=ratio_of_share(opponent.bound(script.bounds)),
        forced_share=min(opponent.forced_share(script), Fraction(1)),
        bound_capacity=opponent.setting.capacity(script.bounds),
        capacity=terms.capacity,
    )


def _saved_duel(path: str, contender: Contender, delta: Fraction, model: Model) -> Duel:
    tree, forced, _ = checked_for_duel(path, delta, model)
    if tree.bait and tree.bait.items > MAX_ITEMS:
        raise InputError(f"{path} has {tree.bait.items:,} items, and the limit is {MAX_ITEMS:,}")
    if forced == 0:
        raise InputError(f"{path} forces no ratio, since one of its games has nothing to gain")
    terms = contender.statement.terms(delta, model)
    record, guarantee = play_saved(tree, model, contender, terms.allows)
    game = PlayedDuel(
        estimates=list(record.estimates),
        sizes=list(record.sizes),
        moves=list(record.moves),
        guarantee=guarantee,
        rival=Fraction(0),
    )
    optimum, proved = _optimum(game)
    game = replace(game, rival=optimum)
    return Duel(
        **{each.name: getattr(game, each.name) for each in fields(game)},
        algorithm=contender.name,
        adversary=path,
        delta=delta,
        epsilon=tree.bait.epsilon if tree.bait else Fraction(0),
        optimum=optimum,
        optimum_proved=proved,
        ratio=ratio_of_run(game.gain, optimum),
        bound=forced,
        forced_share=Fraction(0) if forced == inf else 1 / Fraction(forced),
        bound_capacity=1 + tree.arena.model.extra_capacity,
        capacity=terms.capacity,
        is_saved=True,
    )


def _opponent(name: object, delta: Fraction, model: Model) -> Adversary:
    if name is None:
        return strongest(delta, model)
    adversary = _named(name)
    if adversary.model != model:
        raise InputError(
            f"{adversary.name} is stated for {adversary.model}; "
            "set --removal and --multiplicative to match"
        )
    if not adversary.domain.contains(delta):
        raise InputError(f"{adversary.name} is stated for {adversary.domain.text}, not δ = {delta}")
    return adversary


def _optimum(game: PlayedDuel) -> tuple[Fraction, bool]:
    if game.rival == 1:
        return game.rival, True
    # The optimum can copy the algorithm, unless that has used extra capacity.
    known = max(game.rival, game.gain) if rules.fits(game.gain) else game.rival
    if not all(isinstance(size, Fraction) for size in game.sizes):
        return known, False
    from oske.offline import solve

    best = solve([size for size in game.sizes if size])
    found = max(best.total, known)
    return found, found == best.upper_bound
