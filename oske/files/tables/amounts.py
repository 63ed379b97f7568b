"""One amount as people write it: ``1.234,50 €``, ``$1,234.50``, ``1 1/2``, ``1:30``."""

import math
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from gmpy2 import mpq

from oske.errors import InputError
from oske.files.tables import units
from oske.values.numbers import MAX_DIGITS, exact, quoted, show, show_exactly
from oske_spec.exact import Surd

#: Starts a cell that a workbook or JSON holds as a number, so that no style applies to it.
#: Unicode keeps this code point for such use inside a program.
TYPED = "\ufdd0"
#: Stands between such a number and the unit that its cell's format shows.
FORMATTED_AS = "\ufdd1"
MARK_NAMES = {".": "point", ",": "comma"}
_RETYPE = "write it without a thousands separator, or with one more decimal"

#: Turns the spaces, dashes, digits and fractions of other scripts into ASCII.
_SPELLINGS = str.maketrans(
    dict.fromkeys("\t\xa0\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | dict.fromkeys("−–—－", "-")
    | {"’": "'", "ʼ": "'", "⁄": "/", "．": ".", "，": ",", "％": "%", "＄": "$", "￥": "¥"}
    | {"٫": ".", "٬": "'"}
    | {chr(zero + n): str(n) for zero in (0x660, 0x6F0, 0x966, 0xFF10) for n in range(10)}
    | {
        sign: " " + unicodedata.normalize("NFKC", sign).replace("⁄", "/")
        for sign in "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
    }
)
_AMOUNT = re.compile(
    rf"(?P<sign>[-+(]?) *+(?P<before>{units.CURRENCY})? *+(?P<inner_sign>[-+(]?) *+"
    r"(?P<body>[.,]?[0-9](?:[0-9.,' /]*[0-9])?(?:\.?[eE][-+]?[0-9]+)?)(?:[.,]-{0,2})?"
    rf" *+(?P<percent>%?)(?P<after>{units.CURRENCY}|days?|d|weeks?)? *+(?P<closing>[-)]?)"
)
_NOT_KNOWN = re.compile(
    r"\s*+(?:[-−–—?…]++|\.{2,3}|n[/.]?a\.?|<na>|nan|null|none|tb[acd]|unknown|pending|open)?\s*+",
    re.IGNORECASE,
)
#: How the accounting format of a spreadsheet shows 0.
_NO_MONEY = re.compile(rf"({units.CURRENCY}) *+-|- *+({units.CURRENCY})")
_CLOCK = re.compile(r"([0-9]+):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?(?: ?h)?")
# A bare 5m may be five million, so it is a duration only beside others.
_SPAN = re.compile(
    r"(?:(?P<hours>[0-9][0-9.,/]*+) *+(?:hours?|hrs?|h) *+)?"
    r"(?:(?P<minutes>[0-9]++) *+(?P<word>minutes?|mins?|m)?)?",
    re.IGNORECASE,
)
_FRACTION = re.compile(r"(?:([0-9]+) +(?=[0-9]+ */ *[0-9]+$))?([^/]+?) */ *([^/]+)")


def _numeral(mark: str, other: str) -> re.Pattern[str]:
    """A number with this decimal mark, in which the other mark may group thousands."""
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>[{other}' ])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    if other == ",":
        grouped += r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"  # As in India: 12,34,567.
    return re.compile(rf"(?:[0-9]*|{grouped})(?:[{mark}][0-9]*)?(?:[eE][-+]?[0-9]+)?")


_NUMERALS = {".": _numeral(".", ","), ",": _numeral(",", ".")}
#: For each decimal mark, what turns a checked numeral into one that ``mpq`` reads.
BARE = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}


@dataclass(frozen=True)
class NumberStyle:
    """How a file writes its numbers."""

    #: The decimal mark, where an option or the file's own numbers settle it.
    decimal: str | None = None
    #: Whether the user named the mark, so that a number with the other one is a mistake.
    stated: bool = False
    #: Whether a bare 1.234 has a decimal point while nothing speaks against it.
    point_is_usual: bool = True
    #: Whether the amounts are durations, which are held in hours.
    durations: bool = False
    #: The name of the currency or other unit, if the file gives one.
    unit: str = ""

    def show(self, number: Any) -> str:
        """An amount for people, as a duration if the file has those.

        >>> hours = NumberStyle(durations=True)
        >>> hours.show(mpq(47, 12)), hours.show(mpq(1, 8)), NumberStyle().show(mpq(1, 8))
        ('3:55', '0:07:30', '0.125')
        """
        if not self.durations or number == math.inf:
            return show(number)
        if isinstance(number, Surd) or 3600 % number.denominator or number < 0:
            return f"{show(number)} h"
        return clock_text(int(number * 3600))


def clock_text(total_seconds: int) -> str:
    """A duration as h:mm, or as h:mm:ss if it needs that."""
    minutes, seconds = divmod(total_seconds, 60)
    text = f"{minutes // 60}:{minutes % 60:02}"
    return f"{text}:{seconds:02}" if seconds else text


class Amount(NamedTuple):
    """What a text may mean."""

    #: Its value under each decimal mark that makes sense of it.
    readings: dict[str, mpq]
    #: The unit as it is written.
    unit: str = ""
    percentage: bool = False
    duration: bool = False
    #: The decimal mark of those who write money this way, as in $1,200 or 1.200 €.
    customary: str | None = None


def plain_text(cell: str) -> str:
    """A cell without the marks of a workbook's numbers."""
    return cell.removeprefix(TYPED).replace(FORMATTED_AS, " ").strip()


def shown(cell: str) -> str:
    """A cell for a message."""
    return quoted(plain_text(cell))


def is_blank(cell: str) -> bool:
    """Whether the cell is empty, or says that its content is not known."""
    return bool(_NOT_KNOWN.fullmatch(cell))


def is_amount(cell: str) -> bool:
    try:
        parse(cell, "")
    except InputError:
        return False
    return True


def parse(cell: str, what: str, among_durations: bool = False) -> Amount:
    """Every reading of a cell. There is at least one, and none is negative."""
    if len(cell.removeprefix(TYPED)) > MAX_DIGITS:
        raise InputError(f"{what} is longer than the limit of {MAX_DIGITS} digits: {shown(cell)}")
    text, _, unit = cell.removeprefix(TYPED).partition(FORMATTED_AS)
    text = text.translate(_SPELLINGS).strip()
    # Spreadsheets keep a number as text in these two ways.
    text = text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")
    if not (match := _AMOUNT.fullmatch(text)):
        if nothing := _NO_MONEY.fullmatch(text):
            return Amount(dict.fromkeys(".,", mpq(0)), nothing[1] or nothing[2])
        if hours := _hours(text, what, among_durations):
            return Amount(hours, duration=True)
        raise InputError(f"{what} is not a number: {shown(cell)}")
    readings = _readings(match["body"], "." if cell.startswith(TYPED) else ".,", what)
    if not readings:
        raise InputError(f"{what} is not a number: {shown(cell)}")
    signs = match["sign"] + match["inner_sign"] + match["closing"]
    if signs.strip("+") and any(readings.values()):
        raise InputError(f"{what} must not be negative: {shown(cell)}")
    if cell.startswith(TYPED):
        readings[","] = readings["."]
    unit = unit or match["before"] or match["after"] or ""
    money = re.fullmatch(units.CURRENCY, unit)
    customary = _customary(match["body"], unit, bool(match["before"])) if money else None
    return Amount(readings, unit, bool(match["percent"]), customary=customary)


def _customary(body: str, currency: str, leads: bool) -> str | None:
    """The decimal mark under which an amount of money such as $1,200 or 1.200 € is 1200.

    Money seldom has three decimals. But $1.299 and 1,299 € may be the price of a litre of fuel, so
    for those spellings there is no answer.
    """
    if "," in body:
        return "." if leads else None
    return "," if "." in body and units.name(currency) not in ("$", "USD", "GBP") else None


def _hours(text: str, what: str, among_durations: bool) -> dict[str, mpq]:
    """The readings of a duration, in hours. There are none if the text is no duration."""
    if clock := _CLOCK.fullmatch(text):
        hours = int(clock[1]) + mpq(clock[2]) / 60 + mpq(clock[3] or 0) / 3600
        return dict.fromkeys(".,", hours)
    if not (span := _SPAN.fullmatch(text)):
        return {}
    word = (span["word"] or "").lower()
    says_minutes = word.startswith("min") or (word == "m" and among_durations)
    if not span["hours"] and not says_minutes:
        return {}
    minutes = mpq(span["minutes"] or 0)
    readings = _readings(span["hours"] or "0", ".,", what)
    return {mark: hours + minutes / 60 for mark, hours in readings.items()}


def _readings(body: str, marks: str, what: str) -> dict[str, mpq]:
    return {mark: value for mark in marks if (value := _value(body, mark, what)) is not None}


def _value(body: str, mark: str, what: str) -> mpq | None:
    if "/" not in body:
        if not _NUMERALS[mark].fullmatch(body):
            return None
        bare = body.translate(BARE[mark])
        return mpq(exact(bare, what) if "e" in bare.lower() else bare)
    if not (match := _FRACTION.fullmatch(body)):
        return None
    top, bottom = _value(match[2], mark, what), _value(match[3], mark, what)
    if top is None or bottom is None:
        return None
    if not bottom:
        raise InputError(f"{what} divides by zero: {shown(body)}")
    return int(match[1] or 0) + top / bottom


def settle(amount: Amount, cell: str, style: NumberStyle, what: str, advice: str) -> mpq:
    """The one reading that the style leaves. ``advice`` says what to do if it leaves two."""
    readings = amount.readings
    if style.decimal in readings:
        return readings[style.decimal]
    if style.decimal and style.stated:
        raise InputError(
            f"{what} is not a number under --decimal {MARK_NAMES[style.decimal]}: {shown(cell)}"
        )
    if len(readings) == 1 or readings["."] == readings[","]:
        return next(iter(readings.values()))
    if amount.customary:
        return readings[amount.customary]
    if style.point_is_usual and "," not in cell and not amount.unit:
        return readings["."]
    # The cap keeps a huge reading within the range of a float.
    point, comma = (f"{float(min(readings[mark], 10**300)):.15g}" for mark in ".,")
    raise InputError(f"{what} {shown(cell)} is ambiguous: it may be {point} or {comma}; {advice}")


def read_amount(text: str, style: NumberStyle | None = None, what: str = "the size") -> mpq:
    """One typed number, in the style of a table (``table.style``).

    >>> print(read_amount("1.234,50 €"), read_amount("1,234", NumberStyle(".")))
    2469/2 1234
    """
    style = style or NumberStyle()
    amount = parse(text, what, style.durations)
    if amount.percentage:
        raise InputError(f"{what} must be an amount, not a percentage: {shown(text)}")
    return _settle_typed(amount, text, style, what)


def _settle_typed(amount: Amount, text: str, style: NumberStyle, what: str) -> mpq:
    unit = units.HOURS if amount.duration else units.name(amount.unit)
    if unit and style.unit and not units.may_agree(unit, style.unit):
        raise InputError(f"{what} {shown(text)} is in {unit}, but the file is in {style.unit}")
    return settle(amount, text, style, what, _RETYPE)


def read_option(text: str, style: NumberStyle, what: str) -> str:
    """An option's amount in plain form. What is no amount is left for the option to refuse.

    A plain number means the same beside every file, so beside decimal commas 5.000 is refused.

    >>> read_option("1.234,50 €", NumberStyle(), "--capacity")
    '1234.5'
    """
    try:
        amount = parse(text, what, style.durations)
    except InputError:
        return text
    if style.decimal == "," and "," not in text:
        style = replace(style, decimal=None, point_is_usual=False)
    value = _settle_typed(amount, text, replace(style, stated=False), what)
    with suppress(InputError):
        if exact(text, what) == value:  # Written out, 1e1000 would pass the limit on digits.
            return text
    return f"{show_exactly(value)}%" if amount.percentage else show_exactly(value)
