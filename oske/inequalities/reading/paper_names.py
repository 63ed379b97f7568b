"""What the paper's names mean, in words for a user who may have meant something else by them."""

from collections.abc import Collection, Iterator, Sequence

from oske.inequalities.reading.names import shown

#: Only for display: the values come from the spec, and a test proves that these texts equal them.
FORMULAS = {
    "k": "2/(1 - 2δ)",
    "p": "sqrt(1/(4⌊k⌋^2) + (1 - 2δ)/⌊k⌋) - 1/(2⌊k⌋)",
    "q": "1 - 2δ - 1/⌈k⌉",
    "x": "(2 - 2δ)/(3 - 2δ)",
    "phi": "(1 + sqrt(5))/2",
    "cbar": "min(p, q)",
    "ratio": "1/min(p, q)",
}


def meaning(name: str, is_latex: bool) -> str:
    """One sentence or two on a name, in its standard spelling.

    >>> meaning("k", is_latex=True)
    'As in the paper, k = 2/(1 - 2δ).'
    """
    if name == "c" and is_latex:
        return r"In LaTeX c is the ratio 1/min(p, q), as in the paper. Its inverse is \overline{c}."
    if name == "c":
        return "Plain c is c̄ = min(p, q). The paper's c is its inverse, which has the name ratio."
    label = "c̄" if name == "cbar" else shown(name)
    return f"As in the paper, {label} = {FORMULAS[name]}."


def notes_on(meanings: Sequence[tuple[str, str]], own_names: Collection[str]) -> Iterator[str]:
    """The sentence on each name that was used, and then how to give a name another meaning."""
    for name, sentence in meanings:
        yield sentence
        if name in ("p", "q"):
            yield meaning("k", is_latex=False)
    # One who wrote --let "k = ceil(k)" used the paper's k, and needs no advice on it.
    if names := [name for name, _ in meanings if name not in own_names]:
        example = f'--for {names[0]} or --let "{names[0]} = ..."'
        yield f"For another meaning, declare the name: {example}."
