"""The errata sheet, to be sent to the authors: one text, in Markdown or in LaTeX.

The audit's texts are safe in both as they stand: outside ``$`` they have no markup.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from oske.paper.errata.wording import by_heading, repair_label, summary
from oske_proofs.audit.paper import AUTHORS, TITLE, VERSION
from oske_proofs.audit.results import Audit, Cause


class Dialect(NamedTuple):
    """How a language writes each kind of block. In a template, ``@1`` is the first text."""

    document: str
    section: str
    subsection: str
    emphasis: str
    code: str
    #: Two headings, and the two texts below them.
    side_by_side: str
    commands: str
    #: Breaks a long command into lines.
    fold: Callable[[str], str] = lambda line: line


def _folded(line: str, width: int = 88) -> str:
    """A command that fits a printed page, broken between words that are outside quotes."""
    lines = [""]
    for word in re.findall(r'(?:--\S+ )?(?:"[^"]*"|\S+)', line):
        if len(lines[-1]) + len(word) > width:
            lines.append("    ")
        lines[-1] += f"{word} "
    return "\\\n".join(lines).rstrip()


MARKDOWN = Dialect(
    document="# Errata\n\n<!-- Written by: oske audit --format markdown -->\n\n@1\n",
    section="## @1",
    subsection="### @1",
    emphasis="*@1*",
    code="`@1`",
    side_by_side="| @1 | @2 |\n|---|---|\n| @3 | @4 |",
    commands="```sh\n@1\n```",
)

LATEX = Dialect(
    document=r"""% Written by: oske audit --format latex
\documentclass[a4paper]{article}
\usepackage[margin=22mm]{geometry}
\usepackage{amsmath}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\raggedbottom\sloppy
\begin{document}
{\LARGE\bfseries Errata}

@1

\end{document}
""",
    section=r"\section*{@1}",
    subsection=r"\subsubsection*{@1}",
    emphasis=r"\emph{@1}",
    code=r"\texttt{@1}",
    side_by_side=r"""\nopagebreak{\everymath{\displaystyle}
\begin{tabular}{@{}p{.36\linewidth}p{.6\linewidth}@{}}
\textbf{@1} & \textbf{@2} \\ \hline \noalign{\medskip}
@3 & @4
\end{tabular}}""",
    commands="\\nopagebreak{\\footnotesize\\samepage\n\\begin{verbatim}\n@1\n\\end{verbatim}\n}",
    fold=_folded,
)

DIALECTS = {"markdown": MARKDOWN, "latex": LATEX}


def sheet(audit: Audit, dialect: Dialect) -> str:
    return _fill(dialect.document, "\n\n".join(_blocks(audit, dialect)))


def _fill(template: str, *texts: str) -> str:
    return re.sub(r"@(\d)", lambda match: texts[int(match[1]) - 1], template)


def _blocks(audit: Audit, dialect: Dialect) -> Iterator[str]:
    yield (
        f"For {AUTHORS}, {_fill(dialect.emphasis, TITLE)}, {VERSION}. The numbering is that "
        "version's; the one in the proceedings of MFCS 2025 was not compared."
    )
    yield (
        f"The paper's formulas and proof steps were checked with {_fill(dialect.code, 'oske')}, in "
        f"exact arithmetic and with the solver Z3. {summary(audit)}"
    )
    if audit.causes:
        yield (
            "The gravest come first. A repair counts as proved only together with the result that "
            "it belongs to. The transcription, the ranking and the explanations were written by a "
            "language model, and the paper's words are paraphrased."
            " The comment above each shell command gives its "
            r"answer; the names e and cbar stand for an estimate and $\bar c$."
        )
    numbers = {cause.id: number for number, cause in enumerate(audit.causes, 1)}
    for heading, causes in by_heading(audit.causes).items():
        yield _fill(dialect.section, heading)
        for cause in causes:
            yield _fill(dialect.subsection, f"{numbers[cause.id]}. {cause.title}")
            yield from _cause(cause, dialect)
    if audit.remarks:
        yield _fill(dialect.section, "Remarks")
        yield "None of these is an error."
        yield from (
            f"{_fill(dialect.emphasis, f'{one.place}.')} {one.remark}" for one in audit.remarks
        )


def _cause(cause: Cause, dialect: Dialect) -> Iterator[str]:
    yield _fill(dialect.emphasis, cause.place)
    labels = "As printed", repair_label(cause)
    yield _fill(dialect.side_by_side, *labels, cause.printed, cause.repaired)
    yield cause.why
    commands = [
        f"# as {one.about}: {one.answer}\n{dialect.fold(one.line)}" for one in cause.commands
    ]
    yield _fill(dialect.commands, "\n".join(commands))
