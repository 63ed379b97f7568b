"""LaTeX as it is pasted from a paper, turned into the tokens of plain notation."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, takewhile

from oske.inequalities.reading.macros import MAX_EXPANSION, Atom, Macro, Stream, atoms, spelled
from oske.inequalities.reading.names import ACCENTS, NAME, standard
from oske.inequalities.reading.prose import CONNECTIVES, is_remark
from oske.inequalities.reading.tokens import (
    ARGUMENT_END,
    COMPARISONS,
    MAX_DEPTH,
    ExpressionError,
    Token,
    tokenise,
)

#: What stands between two parts of a display: a new line, a column, or some other gap.
_LINE, _COLUMN, _GAP = "\u2424", "&", "$"
#: Where a remark was left out.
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
    "*": "cdot times ast star",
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
    "for": "forall",
    "iff": "iff Leftrightarrow Longleftrightarrow",
    _GAP: "[ ] ( ) quad qquad",
    "": ", ; : ! xspace displaystyle textstyle nonumber notag qedhere "
    "big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr allowbreak thinspace enspace "
    "ensuremath boxed",
}
_PLAIN = {f"\\{name}": plain for plain, names in _COMMANDS.items() for name in names.split()}
_PLAIN |= {"~": "", "\\ ": "", "\\\n": "", _COLUMN: _COLUMN, _GAP: _GAP}
_FONT_SWITCHES = (r"\bf", r"\rm", r"\it", r"\sc", r"\sf", r"\tt", r"\scshape", r"\boldmath")
_PLAIN |= dict.fromkeys(_FONT_SWITCHES, "")
#: These set their argument as words.
_TEXT = re.compile(r"\\(text(rm|it|bf|sc|sf|tt|up|normal)?|mbox|emph)")
#: These set it as mathematics, in a font that does not change its meaning.
_FONT = re.compile(r"\\(math(rm|it|bf|sf|tt|normal)|boldsymbol|bm|operatorname|mathop)")
#: These make a new letter of an ordinary one, which is spelled with a subscript: A_cal, s_vec.
_ALPHABET = re.compile(r"\\(math(cal|scr|bb|frak)|underline|dot|check|vec)")
_ACCENT_COMMANDS = {f"\\{word}": mark for word, mark in ACCENTS.items()} | {
    r"\overline": ACCENTS["bar"],
    r"\widehat": ACCENTS["hat"],
    r"\widetilde": ACCENTS["tilde"],
}
_ENVIRONMENTS = r"(equation|align|flalign|gather|multline|eqnarray|split|(display)?math)(ed)?\*?"
_RELATIONS = (*COMPARISONS, "implies", "iff", "in", "∉")
_PERCENT = "a % may be a percentage or start a comment; write 25% as 0.25, and delete a comment"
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
    """Whether the text is LaTeX.

    Plain notation has no backslash, dollar sign, brace or single ampersand.
    """
    return re.search(r"[\\${}]|(?<!&)&(?!&)", text) is not None


def awaits_argument(text: str) -> bool:
    r"""Whether the text ends in an accent or a font, such as ``\bar``, that has no letter yet."""
    _, backslash, word = text.rpartition("\\")
    command = backslash + word.strip()
    fonts = (_TEXT, _FONT, _ALPHABET)
    return command in _ACCENT_COMMANDS or any(font.fullmatch(command) for font in fonts)


def latex_tokens(text: str, macros: Mapping[str, Macro]) -> tuple[list[Token], list[str]]:
    r"""The tokens, and the remarks and labels that were left out.

    >>> tokens, remarks = latex_tokens(r"$\sqrt5 &\le x'_{l} \text{ as desired.}$", {})
    >>> print(*(token.text for token in tokens), remarks)
    sqrt ( 5 ) ≤ x'_l ['as desired']
    """
    _refuse_percent_signs(text)
    translator = _Translator(macros)
    pieces = translator.translate(atoms(text), 0)
    starts = [piece.start for piece in pieces for _ in piece.text]
    tokens = tokenise("".join(piece.text for piece in pieces))
    placed = [
        token._replace(start=starts[token.start], is_word=token.text in translator.words)
        for token in tokens
    ]
    return list(_joined(placed)), translator.remarks


def _refuse_percent_signs(text: str) -> None:
    """A % is surely a comment only where no term comes before it on its line."""
    for line in re.finditer(r"(?m)^([^%\n]*)%", text):
        before = line[1].strip()
        if before and not before.endswith("\\\\"):
            raise ExpressionError(_PERCENT, line.end())


#: Plain text, or atoms that are already translated and know their own places.
_Output = list[str | list[Atom]]


class _Translator:
    def __init__(self, macros: Mapping[str, Macro]) -> None:
        self.macros = macros
        self.room = MAX_EXPANSION
        self.remarks: list[str] = []
        #: The words that were set as text and are kept, since they may be names.
        self.words: set[str] = set()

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
            # A subscript belongs to the name before it, so no space may come between them.
            while atom.text in ("_", "^") and pieces and pieces[-1].text.isspace():
                pieces.pop()
            pieces += _placed(self._plain(atom, stream, depth + 1), atom)
        return pieces

    def _plain(self, atom: Atom, stream: Stream, depth: int) -> _Output:
        def argument() -> list[Atom]:
            return self.translate(stream.argument(atom), depth)

        match atom.text:
            case "{":  # Braces are not printed, so they do not group.
                return [self.translate(stream.until("}", atom), depth)]
            case "}":
                raise atom.error("this } closes nothing")
            case "_":
                return _subscript(self._script(atom, stream, depth))
            case "^":
                raised = _superscript(self._script(atom, stream, depth))
                if mark := stream.take("_"):
                    return [*_subscript(self._script(mark, stream, depth)), *raised]
                return raised
            case r"\frac" | r"\dfrac" | r"\tfrac" | r"\nicefrac":
                return [r" \frac ", argument(), ARGUMENT_END, argument(), ARGUMENT_END]
            case r"\sqrt":
                if opener := stream.take("["):
                    degree = self.translate(stream.until("]", opener), depth)
                    return [" ((", argument(), ")^(1/(", degree, ")))"]
                return [" sqrt(", self._script(atom, stream, depth), ")"]
            case r"\left" | r"\right":
                stream.take(".")
                return [" "]
            case r"\label" | r"\hspace" | r"\phantom":  # Their argument is not printed.
                stream.take("*")
                stream.argument(atom)
                return [" "]
            case r"\tag":
                stream.take("*")
                self._label(atom, stream)
                return [" "]
            case r"\overset" | r"\stackrel" | r"\underset":
                self._label(atom, stream)
                sign = argument()
                if [token.kind in _RELATIONS for token in tokenise(spelled(sign))] != [True]:
                    raise atom.error(f"{atom.text} is read only on a relation, such as \\le")
                return [" ", sign, " "]
            case r"\underbrace" | r"\overbrace":
                braced = argument()
                if mark := stream.take("_" if atom.text == r"\underbrace" else "^"):
                    self._label(mark, stream)
                elif stream.take("_", "^"):
                    raise atom.error("put brackets around a braced term that has an exponent")
                return [" ", braced, " "]
            case r"\begin" | r"\end":
                if not re.fullmatch(_ENVIRONMENTS, name := spelled(stream.argument(atom))):
                    raise atom.error(f"the environment {name} cannot be read")
                return [f" {_GAP} "]
            case text if text in _ACCENT_COMMANDS:
                stem, rest = _split_name(atom, self._script(atom, stream, depth))
                return [" ", f"{stem}{_ACCENT_COMMANDS[text]}{rest}", " "]
            case text if _ALPHABET.fullmatch(text):
                stem, rest = _split_name(atom, argument())
                alphabet = text[1:].removeprefix("math")
                return [" ", f"{stem}_{alphabet}{rest}", " "]
            case text if _FONT.fullmatch(text):
                stream.take("*")
                return [" ", argument(), " "]
            case text if _TEXT.fullmatch(text):
                return self._text(atom, stream.argument(atom), depth)
            case text if text.startswith("\\\\"):
                return [f" {_LINE} "]
            case text if text in _PLAIN or text.startswith("\\"):
                return [" ", _PLAIN.get(text, text), " "]
        return [atom.text]

    def _script(self, mark: Atom, stream: Stream, depth: int) -> list[Atom]:
        r"""An argument that may be a command with arguments of its own, as in ``x^\frac12``."""
        if opener := stream.take("{"):
            return self.translate(stream.until("}", opener), depth)
        [atom] = stream.argument(mark)
        if depth > MAX_DEPTH:
            raise atom.error(f"the limit is {MAX_DEPTH} levels of nesting")
        if macro := self.macros.get(atom.text):
            call = [atom]
            for _ in range(macro.arguments):
                call += [atom._replace(text="{"), *stream.argument(atom), atom._replace(text="}")]
            return self.translate(call, depth)
        return _placed(self._plain(atom, stream, depth + 1), atom)

    def _label(self, command: Atom, stream: Stream) -> None:
        """Leave out the label of a sign, a brace or a line, unless it states something itself."""
        label = stream.argument(command)
        if _TEXT.fullmatch(spelled(label)):  # The label is \text{...}, without braces around it.
            label = stream.argument(command)
        for atom in label:
            signs = tokenise(_PLAIN.get(atom.text, atom.text))
            if any(sign.kind in _RELATIONS for sign in signs):
                raise atom.error("this label makes a statement; delete it, or move it to --given")
        words = (atom for atom in label if not _TEXT.fullmatch(atom.text))
        self.remarks.append(spelled(atom for atom in words if atom.text not in ("{", "}")))

    def _text(self, command: Atom, content: list[Atom], depth: int) -> _Output:
        """Words, and from a dollar sign on, mathematics again."""
        split = next((n for n, atom in enumerate(content) if atom.text == "$"), len(content))
        letters = [atom for atom in content[:split] if atom.text not in _FONT_SWITCHES]
        words = " ".join(re.sub(r"~|\\[ ,;]", " ", spelled(letters)).strip(" ,.;").split())
        plain: str | list[Atom]
        if not words or words in CONNECTIVES:
            plain = CONNECTIVES.get(words, "")
        elif is_remark(words):
            self.remarks.append(words)
            plain = _PROSE
        elif re.fullmatch("[A-Za-z]{2,}(-[A-Za-z]{2,})+", words):
            plain = words.replace("-", "")  # The hyphen of First-Fit is no minus sign.
        elif " " not in words:
            plain = self.translate(letters, depth)
            self.words.add(spelled(plain))
        else:
            raise command.error(
                f"the words {words!r} cannot be read, and may change the claim; "
                "delete them, or say what they mean with --given or --let"
            )
        return [" ", plain, " ", self.translate(content[split:], depth)]


def _placed(output: _Output, origin: Atom) -> list[Atom]:
    """The output as atoms. Plain text gets the place of the atom that it was made from."""
    pieces: list[Atom] = []
    for each in output:
        pieces += [origin._replace(text=each)] if isinstance(each, str) else each
    return pieces


def _subscript(lowered: list[Atom]) -> _Output:
    """Letters and digits become part of a simple name, and anything else of a compound one."""
    text = spelled(lowered)
    if re.fullmatch(NAME, text):
        text = standard(text)
    if re.fullmatch("[A-Za-z0-9]+", text):
        return [f"_{text}", " "]
    return ["_(", lowered, ")"]


def _superscript(raised: list[Atom]) -> _Output:
    text = spelled(raised).replace(" ", "")
    if set(text) == {"'"}:
        return [text]
    return ["^(", raised, ")"]


def _split_name(command: Atom, argument: list[Atom]) -> tuple[str, str]:
    """The stem of the name that a command applies to, and its subscripts and primes."""
    if not re.fullmatch(NAME, name := spelled(argument)):
        raise command.error(f"{command.text} applies to one name")
    stem = re.split(r"[_'\s]", name)[0]
    return stem, name.removeprefix(stem)


def _joined(tokens: list[Token]) -> Iterator[Token]:
    """The tokens without the layout. A gap between two whole statements becomes ``and``."""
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
            raise prose.error("a remark in prose can stand only at the end of a line")
        if not 0 < index < len(runs) - 1:
            continue
        before, after = runs[index - 1][1][-1], runs[index + 1][1][0]
        in_hypothesis = any(token.kind == "for" for _, run in runs[:index] for token in run)
        ends_line = _LINE in marks and before.kind in _ENDS_OPERAND
        if in_hypothesis and ends_line and after.kind not in ("and", "or"):
            raise after.error(
                "this line may belong to the claim or to the condition before it; "
                "move that condition to --given"
            )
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
        if not (ends and token.text in (".", ",", ";")):
            kept.append(token)
    return kept


def _is_between(runs: list[tuple[bool, list[Token]]], index: int) -> bool:
    """Whether a comparison comes before this run, and another in the line after it."""
    before, after = (
        [t for _, run in part for t in run] for part in (runs[:index], runs[index + 1 :])
    )
    line = takewhile(lambda token: token.text != _LINE, after)
    return all(any(token.kind in COMPARISONS for token in part) for part in (before, line))
