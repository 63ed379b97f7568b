"""The paper's open problems, in its order. The report and the manual show this one table."""

from typing import NamedTuple


class SolvedGame(NamedTuple):
    """A lower bound that ``oske solve`` finds for one game."""

    arguments: str
    #: The ratio, rounded down.
    at_least: str


class OpenProblem(NamedTuple):
    name: str
    #: What follows from the claims.
    proved: str
    claims: tuple[str, ...]
    #: None where ``solve`` has no such model. It plays against deterministic algorithms only.
    solved: SolvedGame | None
    remains: str


OPEN_PROBLEMS = (
    OpenProblem(
        "Advice",
        "Without removal, exactly 2 for every δ > 0 and any fixed number of bits from one on.",
        ("tight-advice",),
        None,
        "Advice that grows with the number of items; exact measurements of a few items; removal.",
    ),
    OpenProblem(
        "Reservation costs",
        "At most 1/min(p, q), by never reserving.",
        ("theorem-15",),
        SolvedGame("--delta 0.1 --reservation 0.5 --items 3", "1.999"),
        "An algorithm that uses both estimates and reserving. There the upper bound is 2.326.",
    ),
    OpenProblem(
        "Extra capacity",
        "With capacity 1 + γ, exactly 1/min(p(δ − γ), q(δ − γ/2)) for γ < δ ≤ 1/6 and γ ≤ 1/10.",
        ("tight-extra-capacity",),
        SolvedGame("--delta 0.06 --extra-capacity 0.09 --items 3", "1.866"),
        "γ ≥ δ, as in that game, whose upper bound is 1.887; larger δ or γ; removal.",
    ),
    OpenProblem(
        "Chance",
        "Without removal, exactly 2 for every δ > 0.",
        ("tight-randomised",),
        None,
        "Removal.",
    ),
    OpenProblem(
        "Wrong estimates",
        "Without removal, no constant ratio, but 2 with one random bit. With removal, exactly Φ; "
        "Algorithm 3 keeps 2, and has the best ratio if the estimates are right.",
        (
            "theorem-7",
            "tight-randomised",
            "theorem-17",
            "theorem-19",
            "robust-removal",
            "tight-removal",
        ),
        SolvedGame("--removal --items 3", "1.617"),
        "The best trade between the ratios on right and on wrong estimates; a few wrong items.",
    ),
    OpenProblem(
        "An accuracy per item",
        "In the worst case, exactly the ratio of the largest δ. An announcement may certify more.",
        ("per-item-accuracy", "tight-irrevocable", "planner-guarantee"),
        None,
        "The best ratio for one given announcement.",
    ),
    OpenProblem(
        "Profits",
        "Nothing.",
        (),
        SolvedGame("--delta 0.1 --profits --items 4", "2.203"),
        "Every upper bound; estimates of values or densities.",
    ),
)
