r"""The many ways to write one name: ``x_l'`` and ``x'_l``, or ``eps``, ``ε`` and ``\epsilon``."""

import re
import unicodedata

#: Combining characters, by the LaTeX command that sets each.
ACCENTS = {"bar": "\u0304", "hat": "\u0302", "tilde": "\u0303"}

_STEM = r"[α-ωΑ-Ωϵϕϑ𝛿]|\\?[A-Za-z]+[0-9]*"
NAME = rf"(?:{_STEM})[\u0302-\u0305]?(?:\s*['′]|_[A-Za-z0-9]+)*"

_GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_GREEK |= {word.capitalize(): letter.upper() for word, letter in _GREEK.items()}
_STEMS = (
    {spelling: word for word, letter in _GREEK.items() for spelling in (letter, f"\\{word}")}
    | dict.fromkeys(["eps", r"\eps", "varepsilon", r"\varepsilon", "ϵ"], "epsilon")
    | dict.fromkeys(["Phi", r"\Phi", "Φ", r"\varphi", "ϕ"], "phi")
    | {"𝛿": "delta", "ϑ": "theta", r"\vartheta": "theta"}
)


def standard(name: str) -> str:
    r"""
    >>> standard("x′_l"), standard(r"\varepsilon"), standard("c̄")
    ("x_l'", 'epsilon', 'cbar')
    """
    stem, accent, rest = _pieces(name)
    return stem + "".join(word for word, mark in ACCENTS.items() if mark == accent) + rest


def shown(name: str) -> str:
    r"""
    >>> shown(r"\mu_1"), shown("phi")
    ('μ_1', 'Φ')
    """
    stem, accent, rest = _pieces(name)
    return ("Φ" if stem == "phi" else _GREEK.get(stem, stem)) + accent + rest


def _pieces(name: str) -> tuple[str, str, str]:
    name = name.replace("′", "'").replace("\u0305", ACCENTS["bar"])
    stem = re.split(r"[\u0302-\u0304\s'_]", name)[0]
    accent = "".join(mark for mark in ACCENTS.values() if mark in name)
    subscripts = "".join(re.findall("_[A-Za-z0-9]+", name))
    return _STEMS.get(stem, stem), accent, subscripts + "'" * name.count("'")
