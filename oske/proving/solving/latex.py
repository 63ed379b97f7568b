"""A case analysis as a theorem with its proof, in a document that needs only basic LaTeX."""

import math
import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction

from oske.proving.solving.cases import CaseAnalysis, Mathematics, Words
from oske.values.text import ratio_text

_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,amsthm}
\newtheorem{theorem}{Theorem}
% A case with its depth and its number. Lists cannot be nested deeply enough.
\newcommand{\case}[2]{\par\smallskip\noindent\hangindent#1em\hangafter0 \textbf{Case #2.} }
\begin{document}
\sloppy"""
_IN_FORMULAS = str.maketrans({"≤": r"\le", "≥": r"\ge", "−": "-", "·": r"\cdot"})
_IN_WORDS = {
    **{sign: "\\" + sign for sign in "#$%&"},
    # These have no plain form in the default font, but do in the typewriter font.
    **{sign: rf"\texttt{{\symbol{{{ord(sign)}}}}}" for sign in '\\^_{}~<>|"'},
    "δ": r"$\delta$",
}


def document(theorems: Iterable[str]) -> str:
    return "\n\n".join([_PREAMBLE, *theorems, r"\end{document}"])


def theorem(domain: str, ratio: Fraction | float, analysis: CaseAnalysis) -> str:
    claim = "a finite competitive ratio"
    if ratio != math.inf:
        claim = f"a competitive ratio below ${ratio_text(ratio, math.floor)}$"
    lines = [
        r"\begin{theorem}",
        f"Consider the online knapsack problem with {_escaped(domain)}.",
        f"No deterministic algorithm has {claim}.",
        r"\end{theorem}",
        r"\begin{proof}",
        *map(_typeset, analysis.opening),
    ]
    for line in analysis.lines:
        number = ".".join(map(str, line.case))
        start = rf"\case{{{len(line.case)}}}{{{number}}}" if number else r"\par\noindent "
        lines.append(start + _typeset(line.words))
    return "\n".join([*lines, r"\end{proof}"])


def _typeset(words: Words) -> str:
    return "".join(
        _formula(part) if isinstance(part, Mathematics) else _escaped(part) for part in words
    )


def _formula(text: str) -> str:
    text = re.sub(r"(\d+)/(\d+)", r"\\tfrac{\1}{\2}", text.translate(_IN_FORMULAS))
    # A list may break at its commas.
    return "$" + text.replace(", ", "$, $") + "$"


def _escaped(text: str) -> str:
    """A user's names for a game and its moves stay text."""
    return "".join(_IN_WORDS.get(sign) or _settable(sign) for sign in text)


def _settable(sign: str) -> str:
    is_accented = ord(sign) < 256 and unicodedata.normalize("NFD", sign) != sign
    return sign if is_accented or " " <= sign <= "~" else f"(U+{ord(sign):04X})"
