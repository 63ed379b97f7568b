"""How results show at the prompt and in a notebook."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import TypeVar

from oske.values.text import printable
from oske_proofs.trusted import smtlib

_CELL = 'style="text-align: left; vertical-align: top"'


class Displayed:
    """A result that shows as a headline and some facts. Its fields have the rest."""

    def _headline(self) -> str:
        raise NotImplementedError

    def _facts(self) -> Mapping[str, Sequence[str]]:
        """Lines by their label. A label with no lines is left out."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return as_text(self._headline(), self._facts())

    def _repr_html_(self) -> str:
        rows = "".join(
            f"<tr><th {_CELL}>{escape(label)}</th><td {_CELL}>{'<br>'.join(map(_html, lines))}"
            "</td></tr>"
            for label, lines in self._facts().items()
            if lines
        )
        return f"<p><strong>{_html(self._headline())}</strong></p><table>{rows}</table>"


_Result = TypeVar("_Result", bound=Displayed)
#: A longer list shows only the headline of each result.
_IN_FULL = 4


class DisplayedList(list[_Result]):
    """A list of results that shows as they do."""

    def __repr__(self) -> str:
        if len(self) > _IN_FULL:
            return "\n".join(printable(each._headline()) for each in self)
        return "\n\n".join(map(repr, self)) or "[]"

    def _repr_html_(self) -> str:
        if len(self) > _IN_FULL:
            return "".join(
                f"<details><summary>{_html(each._headline())}</summary>{each._repr_html_()}"
                "</details>"
                for each in self
            )
        return "".join(each._repr_html_() for each in self)


def as_text(headline: str, facts: Mapping[str, Sequence[str]]) -> str:
    rows = [headline]
    for label, lines in facts.items():
        rows += [f"  {'' if number else label:<13}{line}" for number, line in enumerate(lines)]
    return "\n".join(map(printable, rows))


def _html(text: str) -> str:
    # A notebook would typeset whatever stands between two dollar signs in one element.
    return escape(printable(text)).replace("$", "<span>$</span>")


def value_text(text: str) -> str:
    """A value in a solver's model, exactly, in sympy's syntax.

    >>> value_text("(- (/ 1.0 3.0))"), value_text("(root-obj (+ (^ x 2) x (- 1)) 2)")
    ('-1/3', '-1/2 + sqrt(5)/2')
    """
    value = smtlib.value_of(smtlib.parse(text))
    if not isinstance(value, smtlib.PolynomialRoot):
        return str(value)
    import sympy

    polynomial = smtlib.evaluate(value.polynomial, sympy.Symbol("x"))
    return str(sympy.rootof(polynomial, value.rank, radicals=True))


def constant_lines(constants: Mapping[str, str], most: int = 12, width: int = 80) -> list[str]:
    """Cut to fit a screen.

    >>> constant_lines({"HALF": "1/2", "N": "3", "M": "4"}, most=2)
    ['HALF = 1/2', 'N = 3', 'and 1 more, under the key constants']
    """
    lines = [f"{name} = {value}" for name, value in constants.items()]
    shown = [line if len(line) <= width else line[: width - 3] + "..." for line in lines[:most]]
    if len(lines) > most:
        shown.append(f"and {len(lines) - most:,} more, under the key constants")
    return shown
