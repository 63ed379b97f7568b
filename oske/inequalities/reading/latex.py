"""LaTeX as it is pasted from a paper, turned into the tokens of plain notation."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, takewhile

from oske.inequalities.reading.macros import MAX_EXPANSION, Atom, Macro, Stream, atoms, spelled
from oske.inequalities.reading.names import ACCENTS, NAME, standard
from oske.inequalities.reading.tokens import ARGUMENT_END, COMPARISONS, MAX_DEPTH, Token, tokenise

#: What stands between two parts of a display: a new line, a column, or some other gap.
_LINE, _COLUMN, _GAP = "\u2424", "&", "$"
#: Where prose was left out.
_PROSE = "\u2026"

_COMMANDS = {
    "≤": "le leq leqslant leqq ngtr",
    "≥": "ge geq geqslant geqq nless",
    "<": "lt ngeq",
    ">": "gt nleq",
    "≠": "ne neq",
    "=": "coloneqq",
    "∈": "in",
    "∉": "notin",
    "∞": "infty",
    "*": "cdot times ast",
    "/": "div slash",
    "⌊": "lfloor",
    "⌋": "rfloor",
    "⌈": "lceil",
    "⌉": "rceil",
    "{": "{ lbrace",
    "}": "} rbrace",
    "[": "lbrack",
    "]": "rbrack",
    "|": "vert lvert rvert",
    "'": "prime",
    "min": "min",
    "max": "max",
    "and": "land wedge",
    "or": "lor vee",
    "not": "lnot neg not",
    "implies": "implies Rightarrow Longrightarrow",
    "iff": "iff Leftrightarrow Longleftrightarrow",
    _GAP: "[ ] ( ) quad qquad",
    "": ", ; : ! xspace displaystyle textstyle nonumber notag boldmath bf rm it qedhere "
    "big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr allowbreak thinspace enspace "
    "ensuremath boldsymbol bm mathbf mathtt mathrm mathit mathsf operatorname boxed",
}
_PLAIN = {f"\\{name}": plain for plain, names in _COMMANDS.items() for name in names.split()}
_PLAIN |= {"~": "", "\\ ": "", "\\\n": "", _COLUMN: _COLUMN, _GAP: _GAP}
_TEXT = (r"\text", r"\textrm", r"\textit", r"\mbox")
_ENVIRONMENTS = r"(equation|align|flalign|gather|multline|eqnarray|split|(display)?math)(ed)?\*?"
_CONNECTIVES = {word: word for word in ("and", "or", "not", "implies", "iff")} | dict.fromkeys(
    ("for", "for all", "for every", "for each", "if", "when", "whenever", "where"), "for"
)
_ENDS_OPERAND = ("number", "name", ARGUMENT_END, *")]}⌋⌉|²³")
_CONTINUES = (
    *COMPARISONS,
    "and",
    "or",
    "implies",
    "iff",
    "for",
    "in",
    "**",
    ARGUMENT_END,
    *"∉*/)]}⌋⌉",
)


def is_latex(text: str) -> bool:
    """Plain notation has no backslash, dollar sign, brace or single ampersand."""
    return re.search(r"[\\${}]|(?<!&)&(?!&)", text) is not None


def latex_tokens(text: str, macros: Mapping[str, Macro]) -> tuple[list[Token], list[str]]:
    r"""The tokens, and the prose that was left out.

    >>> tokens, prose = latex_tokens(r"$\sqrt5 &\le x'_{l} \text{ as desired.}$", {})
    >>> print(*(token.text for token in tokens), prose)
    sqrt ( 5 ) ≤ x'_l ['as desired']
    """
    translator = _Translator(macros)
    pieces = translator.translate(atoms(text), 0)
    starts = [piece.start for piece in pieces for _ in piece.text]
    tokens = tokenise("".join(piece.text for piece in pieces))
    placed = [token._replace(start=starts[token.start]) for token in tokens]
    return list(_joined(placed)), translator.prose


class _Translator:
    def __init__(self, macros: Mapping[str, Macro]) -> None:
        self.macros = macros
        self.room = MAX_EXPANSION
        self.prose: list[str] = []

    def translate(self, content: Sequence[Atom], depth: int) -> list[Atom]:
        """Pieces of plain text, each with the place that it comes from."""
        if content and depth > MAX_DEPTH:
            raise content[0].error(f"the limit is {MAX_DEPTH} levels of nesting")
        stream = Stream(content)
        pieces: list[Atom] = []
        while stream.rest:
            atom = stream.rest.pop()
            if atom.text in self.macros:
                self.room = stream.expand(atom, self.macros[atom.text], self.room)
                continue
            while atom.text == "_" and pieces and pieces[-1].text.isspace():
                pieces.pop()
            for each in self._plain(atom, stream, depth + 1):
                pieces += [atom._replace(text=each)] if isinstance(each, str) else each
        return pieces

    def _plain(self, atom: Atom, stream: Stream, depth: int) -> list[str | list[Atom]]:
        def argument() -> list[Atom]:
            return self.translate(stream.argument(atom), depth)

        match atom.text:
            case "{":  # Braces are not printed, so they do not group.
                return [self.translate(stream.until("}", atom), depth)]
            case "}":
                raise atom.error("this } closes nothing")
            case "_":
                lowered = [each for each in stream.argument(atom) if each.text not in _TEXT]
                return ["_" + _subscript(atom, spelled(self.translate(lowered, depth))), " "]
            case "^":
                raised = argument()
                if set(primes := spelled(raised).replace(" ", "")) == {"'"}:
                    return [primes]
                return ["^(", raised, ")"]
            case r"\frac" | r"\dfrac" | r"\tfrac" | r"\nicefrac":
                return [r" \frac ", argument(), ARGUMENT_END, argument(), ARGUMENT_END]
            case r"\sqrt":
                if opener := stream.take("["):
                    degree = self.translate(stream.until("]", opener), depth)
                    return [" ((", argument(), ")^(1/(", degree, ")))"]
                return [" sqrt(", argument(), ")"]
            case r"\overline" | r"\bar" | r"\hat" | r"\tilde":
                return [" ", _accented(atom, spelled(argument())), " "]
            case r"\left" | r"\right":
                stream.take(".")
                return [" "]
            case r"\label" | r"\tag" | r"\hspace" | r"\phantom" | r"\overset" | r"\stackrel":
                stream.take("*")
                stream.argument(atom)
                return [" "]
            case r"\underbrace" | r"\overbrace":
                braced = argument()
                if mark := stream.take("_", "^"):
                    stream.argument(mark)
                return [" ", braced, " "]
            case r"\begin" | r"\end":
                if not re.fullmatch(_ENVIRONMENTS, name := spelled(stream.argument(atom))):
                    raise atom.error(f"the environment {name} cannot be read")
                return [f" {_GAP} "]
            case text if text in _TEXT:
                return self._text(stream.argument(atom), depth)
            case text if text.startswith("\\\\"):
                return [f" {_LINE} "]
            case text if text in _PLAIN or text.startswith("\\"):
                return [" ", _PLAIN.get(text, text), " "]
        return [atom.text]

    def _text(self, content: list[Atom], depth: int) -> list[str | list[Atom]]:
        """Words, and from a dollar sign on, mathematics again."""
        split = next((n for n, atom in enumerate(content) if atom.text == "$"), len(content))
        words = " ".join(spelled(content[:split]).replace("~", " ").strip(" ,.;").split())
        if words and words not in _CONNECTIVES:
            self.prose.append(words)
        plain = _CONNECTIVES.get(words, _PROSE if words else "")
        return [f" {plain} ", self.translate(content[split:], depth)]


def _subscript(mark: Atom, text: str) -> str:
    text = standard(text) if re.fullmatch(NAME, text) else text
    if not re.fullmatch("[A-Za-z0-9]+", text):
        raise mark.error("a subscript is part of a name, and may have only letters and digits")
    return text


def _accented(command: Atom, name: str) -> str:
    if not re.fullmatch(NAME, name):
        raise command.error(f"{command.text} applies to one name")
    stem, rest = re.findall(r"([^_'\s]+)(.*)", name)[0]
    return f"{stem}{ACCENTS.get(command.text[1:], ACCENTS['bar'])}{rest}"


def _joined(tokens: list[Token]) -> Iterator[Token]:
    """Without the layout. A gap between two whole statements becomes ``and``."""
    runs = [
        (is_layout, list(run))
        for is_layout, run in groupby(_without_punctuation(tokens), key=_is_layout)
    ]
    for index, (is_layout, run) in enumerate(runs):
        if not is_layout:
            yield from run
            continue
        marks = "".join(token.text for token in run)
        if _PROSE in marks.rpartition(_LINE)[2] and index + 1 < len(runs):
            prose = next(token for token in run[::-1] if token.text == _PROSE)
            raise prose.error("prose can stand only at the end of a line; use --given or --let")
        if not 0 < index < len(runs) - 1:
            continue
        before, after = runs[index - 1][1][-1], runs[index + 1][1][0]
        if before.kind not in _ENDS_OPERAND or after.kind in _CONTINUES:
            continue
        if after.kind not in ("+", "-"):
            yield Token("and", "and", after.start)
        elif after.kind == "-" and _COLUMN + _GAP not in marks and _is_between(runs, index):
            raise after.error(
                "this may go on from the last line or start anew; "
                r"end that line with the minus sign, or with \land"
            )


def _is_layout(token: Token) -> bool:
    return token.text in (_LINE, _COLUMN, _GAP, _PROSE)


def _without_punctuation(tokens: list[Token]) -> list[Token]:
    """A full stop, comma or semicolon may end a statement, also before a word such as ``and``."""
    kept = []
    for token, after in zip(tokens, [*tokens[1:], None], strict=False):
        ends = after is None or _is_layout(after) or after.kind in ("and", "or", "for", "implies")
        if not (ends and token.text in ".,;"):
            kept.append(token)
    return kept


def _is_between(runs: list[tuple[bool, list[Token]]], index: int) -> bool:
    """Whether a comparison comes before this run, and another in the line after it."""
    before, after = (
        [t for _, run in part for t in run] for part in (runs[:index], runs[index + 1 :])
    )
    line = takewhile(lambda token: token.text != _LINE, after)
    return all(any(token.kind in COMPARISONS for token in part) for part in (before, line))
