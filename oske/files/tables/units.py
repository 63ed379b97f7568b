"""Currencies and units of time. oske converts none, so all amounts of a file must share one."""

import re

HOURS = "hours"
# Only known currencies count: other letters, as in 5k or 3 Mio, may scale the number.
CURRENCY = (
    r"(?:US|CA|AU|NZ|HK|MX|NT|[ACRS])?\$|(?:CN|JP)?¥|[£฿\u20a0-\u20c0円元]|(?i:"
    r"AED|ARS|AUD|BGN|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EGP|EUR|GBP|HKD|HUF|IDR|ILS|INR|ISK|JPY|"
    r"KRW|MXN|MYR|NGN|NOK|NZD|PHP|PLN|RMB|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|UAH|USD|VND|ZAR|"
    r"euros?|dollars?|pounds?|francs?|yen|kron[eo]r|zł|Kč|lei|грн|(?:kr|S?Fr|Rs|руб)\.?)|Ft"
)
_SPELLINGS = {
    "EUR": "€ EURO EUROS",
    "$": "DOLLAR DOLLARS",
    "KR": "KRONER KRONOR",
    "USD": "US$",
    "CAD": "C$ CA$",
    "AUD": "A$ AU$",
    "BRL": "R$",
    "GBP": "£ POUND POUNDS",
    "CHF": "FR SFR FRANC FRANCS",
    "JPY": "JP¥ 円 YEN",
    "CNY": "CN¥ 元 RMB",
    "INR": "₹ RS",
    "PLN": "ZŁ",
    "CZK": "KČ",
    "HUF": "FT",
    "RON": "LEI",
    "RUB": "₽ РУБ",
    "UAH": "₴ ГРН",
    "TRY": "₺",
    "KRW": "₩",
    "ILS": "₪",
    "THB": "฿",
    "minutes": "MIN MINS MINUTE MINUTES",
    HOURS: "H HR HRS HOUR HOURS",
    "days": "D DAY DAYS",
    "weeks": "WEEK WEEKS",
}
_NAMES = {spelling: name for name, words in _SPELLINGS.items() for spelling in words.split()}
#: The currencies that one sign may stand for.
_SHARED_SIGNS = {
    "$": "USD CAD AUD NZD HKD SGD TWD MXN ARS CLP COP BRL",
    "KR": "DKK ISK NOK SEK",
    "¥": "JPY CNY",
}
#: A currency, perhaps in thousands, as in k€ or TEUR.
_MONEY = re.compile(rf"([kKT]?)({CURRENCY})")
#: The end of a title such as "Cost per day", which is not the unit of the amounts.
_RATE = re.compile(r"(?:\bper\b|/)\s*\w+", re.IGNORECASE)
_WORD = re.compile(r"[^\s_()\[\],/]+")


def name(sign: str) -> str:
    """One spelling for each unit.

    >>> name("€"), name("eur"), name("hrs")
    ('EUR', 'EUR', 'hours')
    """
    sign = sign.strip().upper().rstrip(".")
    return _NAMES.get(sign, sign)


def known(word: str) -> str | None:
    """The name of the unit, if the word is one."""
    if money := _MONEY.fullmatch(word := word.strip()):
        return f"thousand {name(money[2])}" if money[1] else name(money[2])
    return _NAMES.get(word.upper())


def mentioned(title: str) -> str | None:
    """The last unit in a title.

    >>> mentioned("Estimate (k€)"), mentioned("actual_hours"), mentioned("Cost per day")
    ('thousand EUR', 'hours', None)
    """
    words = _WORD.findall(_RATE.sub("", title[:200]))
    return next(filter(None, map(known, reversed(words))), None)


def may_agree(first: str, second: str) -> bool:
    """Whether two names may mean one unit, as ``$`` does under the title ``CAD``."""
    first_may_be, second_may_be = (
        {each, *_SHARED_SIGNS.get(each, "").split()} for each in (first, second)
    )
    return not first_may_be.isdisjoint(second_may_be)


def same(first: str, second: str) -> bool:
    """Whether two names mean one unit side by side, where ``$`` and ``C$`` are told apart."""
    return first == second or {first, second} == {"$", "USD"}
