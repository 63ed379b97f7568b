"""Formulas as MathML, which browsers draw with no script, and exact numbers as plain text."""

import html
import re
from typing import Any
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from oske.values.numbers import show
from oske_spec.exact import Surd


def mathml(latex: str, style: str = r"\displaystyle") -> Markup:
    """The formula typeset, or else its source: one bad formula must not cost the whole page."""
    source = Markup('<code class="latex">{}</code>').format(latex)
    try:
        root = convert_to_element(f"{style} {latex}")
    except Exception:  # The library's errors have no common base.
        return source
    # The library's own serialiser would turn a "<" in the text back into markup.
    for element in root.iter():
        element.text = element.text and html.unescape(element.text)
    for element in list(root.iter()):
        _lower_prime(element)
    unknown_command = re.search(r"\\[A-Za-z]", "".join(root.itertext()))
    return (
        source if unknown_command else Markup(tostring(root, "unicode", short_empty_elements=False))
    )


def _lower_prime(element: Element) -> None:
    """Sets a prime beside its letter. As a superscript it gets too small to tell y′ from y."""
    if element.tag in ("msup", "msubsup") and element[-1].text == "′":
        base, *subscript, prime = element
        primed = Element("mrow")
        primed.extend([base, prime])
        element.tag = "msub" if subscript else "mrow"
        element[:] = [primed, *subscript]


def _signs(text: str) -> str:
    """A number in sympy's syntax, with the signs that print uses.

    >>> _signs("-1/4 + 3*sqrt(185)/20 - 1")
    '−1/4 + 3√(185)/20 − 1'
    """
    return re.sub(r"(?<![^\s(])-(?=[\d √])", "−", re.sub(r"\*?sqrt\(", "√(", text))


def prose(text: str) -> Markup:
    """Plain text as HTML, with its subscripts lowered.

    >>> print(prose("x_l < 1"))
    x<sub>l</sub> &lt; 1
    """
    safe = html.escape(_signs(text))
    return Markup(re.sub(r"(?<=\b[A-Za-z])_([a-z]|\d+)\b", r"<sub>\1</sub>", safe))


def with_formulas(text: str) -> Markup:
    """Text in which formulas stand between ``$``."""
    parts = text.split("$")
    return Markup().join(mathml(part, "") if n % 2 else part for n, part in enumerate(parts))


def number(value: Any) -> str:
    return _signs(show(value))


def tick(value: Any) -> str:
    """A number short enough for an axis."""
    return f"≈{value:.3f}" if isinstance(value, Surd) else str(value)
