"""The audit's own texts for a terminal: the little LaTeX that they use, in Unicode."""

import re

_SIGNS = {
    "delta": "δ",
    "varepsilon": "ε",
    "Phi": "Φ",
    "max": "max",
    "left": "",
    "right": "",
    "leq": "≤",
    "geq": "≥",
    "approx": "≈",
    "lceil": "⌈",
    "rceil": "⌉",
}


def plain(text: str) -> str:
    r"""The text, with each formula between dollar signs written in Unicode.

    >>> plain(r"ratio $\frac{x + y}{2} \leq \bar c - \sqrt{\frac{5}{4}}$, or $\frac{\sqrt{5}}{y'}$")
    'ratio (x+y)/2 ≤ c̄−√(5/4), or √5/y′'
    """
    return re.sub(r"\$(.*?)\$", lambda match: _formula(match[1]), text)


def _formula(latex: str) -> str:
    text = re.sub(r"\\bar (\w)", "\\1\u0304", latex).replace("'", "′").replace("-", "−")
    text = re.sub(r"\\([A-Za-z]+)", lambda match: _SIGNS.get(match[1], match[0]), text)
    text = re.sub(r" ([+−]) ", r"\1", text).replace("⌈ ", "⌈")
    before = None
    while text != before:  # From the innermost braces outwards.
        before = text
        text = re.sub(r"\\sqrt\{([^{}]*)\}", lambda match: f"√{_factor(match[1])}", text)
        text = re.sub(
            r"\\frac\{([^{}]*)\}\{([^{}]*)\}",
            lambda match: f"{_factor(match[1])}/{_factor(match[2])}",
            text,
        )
    return text


def _factor(text: str) -> str:
    return f"({text})" if re.search("[+−/]", text) else text
