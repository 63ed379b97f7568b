"""The words in a display: which are logic, and which are remarks that can be left out.

Words can change a claim, as "for even k" and "by a factor of two" do. So only the remarks that are
described here are left out, and the reader refuses any other words.
"""

import re

#: The words that are logic, each with its plain notation.
CONNECTIVES = {word: word for word in ("and", "or", "not", "implies", "iff")} | dict.fromkeys(
    ("for", "for all", "for every", "for each", "if", "when", "whenever", "where"), "for"
)

_CLOSING = r"as (desired|required|claimed|needed|before|above)|holds"
_NUMBER = r"\(?[0-9]+(\.[0-9]+)*[a-z]?\)?"
_LABEL = r"\(?\\(eq|auto|c|C)?ref\{[^{}]*\}\)?"
#: Such as "Lemma", "Eq." or "Cauchy-Schwarz", but not "OPT".
_PROPER_NAME = r"([A-Z][a-zà-ÿ]+\.?|[A-Z][^\W\d_]+([-–]+[A-Z][^\W\d_]+)+)(['’]s)?"
_KIND = r"definition|assumption|construction|induction|hypothesis|inequality|lemma|theorem"
_SOURCE = rf"(the )?({_PROPER_NAME}|{_KIND})( ({_PROPER_NAME}|{_KIND}))?( ({_NUMBER}|{_LABEL}))?"
_CITED = rf"({_SOURCE}|\([0-9.]+[a-z]?\)|{_LABEL})"
_REASON = rf"([Bb]y|using|from|see) {_CITED}(( and|,) {_CITED})*"
_REFERENCE = rf"(Lemma|Theorem|Corollary|Proposition|Equation|Eq\.) ({_NUMBER}|{_LABEL})|{_LABEL}"
_REMARK = re.compile(rf"\(?({_CLOSING}|{_REASON}|{_REFERENCE})\)?|\({_NUMBER}\)")


def is_remark(words: str) -> bool:
    """Whether the words only close a statement or cite the reason for it.

    >>> [is_remark(words) for words in ("as desired", "(by Lemma 3)", "by a factor of 2", "OPT")]
    [True, True, False, False]
    """
    return _REMARK.fullmatch(words) is not None
