r"""The many ways to write one name: ``x_l'`` and ``x'_l``, or ``eps``, ``ε`` and ``\epsilon``."""

import re
import unicodedata
from typing import NamedTuple

#: Combining characters, by the LaTeX command that sets each.
ACCENTS = {"bar": "\u0304", "hat": "\u0302", "tilde": "\u0303"}

_STEM = r"[α-ωΑ-Ωϵϕϑ𝛿ℓ]|\\?[A-Za-z]+[0-9]*"
#: A simple name. `compound_names` reads those that go on, such as ``OPT(I)`` and ``x^*``.
NAME = rf"(?:{_STEM})[\u0302-\u0305]?(?:\s*['′]|_[A-Za-z0-9]+)*"

_LETTERS = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_LETTERS |= {word.capitalize(): letter.upper() for word, letter in _LETTERS.items()}
_LETTERS["ell"] = "ℓ"
_STEMS = (
    {spelling: word for word, letter in _LETTERS.items() for spelling in (letter, f"\\{word}")}
    | dict.fromkeys(["eps", r"\eps", "varepsilon", r"\varepsilon", "ϵ"], "epsilon")
    | dict.fromkeys(["Phi", r"\Phi", "Φ", r"\varphi", "ϕ"], "phi")
    | {"𝛿": "delta", "ϑ": "theta", r"\vartheta": "theta", r"\varrho": "rho"}
)


class _NameParts(NamedTuple):
    stem: str
    accent: str
    #: The subscripts, then the primes, then the rest of a compound name.
    rest: str


def standard(name: str) -> str:
    r"""The one spelling under which a name is looked up.

    >>> standard("x′_l"), standard(r"\varepsilon"), standard("c̄")
    ("x_l'", 'epsilon', 'cbar')
    """
    stem, accent, rest = _parts(name)
    return stem + "".join(word for word, mark in ACCENTS.items() if mark == accent) + rest


def shown(name: str) -> str:
    r"""The spelling in which a name is printed.

    >>> shown(r"\mu_1"), shown("phi")
    ('μ_1', 'Φ')
    """
    stem, accent, rest = _parts(name)
    return ("Φ" if stem == "phi" else _LETTERS.get(stem, stem)) + accent + rest


def simple_part(name: str) -> str:
    """The simple name with which a compound one starts, such as ``w_1`` in ``w_1(S)``."""
    return re.split(r"_?\(|[\[^]", name)[0]


def _parts(name: str) -> _NameParts:
    name = name.replace("′", "'").replace("\u0305", ACCENTS["bar"])
    simple = simple_part(name)
    stem = re.split(r"[\u0302-\u0304\s'_]", simple)[0]
    accent = "".join(mark for mark in ACCENTS.values() if mark in simple)
    subscripts = "".join(re.findall("_[A-Za-z0-9]+", simple))
    primes = "'" * simple.count("'")
    rest = subscripts + primes + name.removeprefix(simple)
    return _NameParts(_STEMS.get(stem, stem), accent, rest)
