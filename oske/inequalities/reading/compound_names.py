"""Names of several tokens, such as ``OPT(I)``, ``E[X]``, ``x^*`` and ``s_{i+1}``.

The same tokens could be a product or a power, so they are a name only once it is declared.
"""

from collections.abc import Collection, Iterator, Sequence

from oske.inequalities.reading.names import shown, standard
from oske.inequalities.reading.tokens import ARGUMENT_END, Token, leading_brackets


def leading_names(tokens: Sequence[Token]) -> Iterator[tuple[Token, int]]:
    """Each name that the tokens may start with, ever longer, and how many tokens it takes.

    >>> from oske.inequalities.reading.tokens import tokenise
    >>> [(name.text, length) for name, length in leading_names(tokenise("w^*(eps, 2) + 1"))]
    [('w', 1), ('w^*', 3), ('w^*(ε,2)', 8)]
    """
    if not tokens or tokens[0].kind != "name":
        return
    name, length = tokens[0], 1
    while True:
        yield name, length
        text, taken = _attachment(tokens[length:])
        if not taken:
            return
        name, length = name._replace(text=name.text + text), length + taken


def with_compound_names(tokens: Sequence[Token], names: Collection[str]) -> Iterator[Token]:
    """The tokens, with one token in the place of each of the longest declared names."""
    position = 0
    while position < len(tokens):
        token, length = tokens[position], 1
        for name, taken in leading_names(tokens[position:]):
            if standard(name.text) in names:
                token, length = name, taken
        yield token
        position += length


def _attachment(tokens: Sequence[Token]) -> tuple[str, int]:
    """The text and the length of the arguments, subscript or superscript at the start, if any."""
    if group := leading_brackets(tokens):
        return _text(group), len(group)
    if len(tokens) < 2:
        return "", 0
    mark, script = tokens[0], leading_brackets(tokens[1:])
    if mark.text == "_" and script:
        return "_" + _text(script), 1 + len(script)
    if mark.kind != "**":
        return "", 0
    script = script or tokens[1:2]
    # LaTeX's x^{*} arrives as x^(*), and is the same name as the plain x^*.
    bare = script[1:2] if len(script) == 3 else script
    if [token.kind for token in bare] == ["number"]:
        return "", 0
    return "^" + _text(bare), 1 + len(script)


def _text(tokens: Sequence[Token]) -> str:
    spellings = {"**": "^", ARGUMENT_END: ";"}
    return "".join(
        shown(token.text) if token.kind == "name" else spellings.get(token.kind, token.text)
        for token in tokens
    )
