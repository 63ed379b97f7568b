"""The README and the pages under docs/ do what they show.

The snippets of a page run in order, in one folder that starts with a copy of the examples.

- A ``console`` block has commands, each with all that it prints. Three dots stand for any text
  within a line, or alone for any lines. ``cat FILE`` gives a file by showing it.
- A ``python`` block that starts with an import is a new program, and any other goes on with the one
  before. After an expression, a comment gives its value or what it prints.
- A first line such as ``# mine.py`` starts a program that the commands can name. If the file is one
  of the examples, the block is an excerpt from it.
"""

import ast
import io
import re
import shlex
import shutil
from contextlib import redirect_stdout
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parent.parent
PAGES = {
    page.relative_to(CHECKOUT).as_posix(): page.read_text("utf-8")
    for page in [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").rglob("*.md"))]
}
#: The snippets of these pages need no solver. Those of the others are slow tests.
QUICK = {"budget", "duel", "files", "optimum", "running"}
#: What a newcomer types first runs in a process of its own, as it does for them.
FIRST = {"README.md", "docs/tutorial.md"}

BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def matches(shown, printed):
    pattern = ""
    for line in shown.splitlines():
        if line == "...":
            pattern += r"(?:.*\n)*"
        else:
            pattern += ".*".join(map(re.escape, re.split(r" *\.\.\. *", line))) + "\n"
    return re.fullmatch(pattern, printed) is not None


def exit_status(shown):
    if shown.startswith("error:"):
        return 2
    if "Unknown:" in shown:
        return 3
    return 1 if re.search("refuted|1 counterexample", shown, re.IGNORECASE) else 0


def run_command(command, shown, cli):
    words, typed = shlex.split(command), None
    if words[0] == "cat":
        Path(words[1]).write_text(shown, "utf-8")
        return
    if words[0] == "echo":
        typed, words = words[1], words[3:]
    assert words[0] == "oske"
    assert shown.strip(".\n"), f"nothing is shown of: {command}"
    done = cli(*words[1:], input=typed)
    # Standard error counts only where a page shows a dialogue or a complaint.
    printed = done.stdout
    if typed or re.search("^(error|warning):", shown, re.MULTILINE):
        printed += done.stderr
    report = f"$ {command}\n{done.stdout}{done.stderr}"
    assert matches(shown, printed), report
    assert done.returncode == exit_status(shown), report


def run_python(text, names, file):
    """A theorem is read from its source, so the text runs from a file."""
    file.write_text(text, "utf-8")
    for statement in ast.parse(text).body:
        # Python counts columns in bytes.
        last_line = text.splitlines()[statement.end_lineno - 1].encode()
        shown = last_line[statement.end_col_offset :].decode().removeprefix("  # ")
        if isinstance(statement, ast.Expr) and shown:
            with redirect_stdout(io.StringIO()) as printed:
                value = eval(compile(ast.Expression(statement.value), file, "eval"), names)
            assert (printed.getvalue().rstrip("\n") or repr(value)) == shown
        else:
            exec(compile(ast.Module([statement], []), file, "exec"), names)
        if isinstance(statement, ast.FunctionDef) and statement.name.startswith("test_"):
            names[statement.name]()


def run_page(page, cli):
    names, saved_as = {}, None
    for number, (language, text) in enumerate(BLOCK.findall(page)):
        if language == "console":
            assert text.startswith("$ ")
            for command, shown in COMMAND.findall(text):
                run_command(command, shown, cli)
            continue
        title = re.match(r"# (\S+\.py)\n", text)
        if title and title[1].startswith("examples/"):
            assert text[title.end() :] in Path(title[1]).read_text("utf-8")
            continue
        if title or text.startswith(("import ", "from ")):
            names = {"__name__": "__main__"}
            saved_as = Path(title[1]) if title else None
        if saved_as:
            with saved_as.open("a", encoding="utf-8") as file:
                file.write(text)
        run_python(text, names, Path(f"snippet_{number}.py").resolve())


def case(page):
    return pytest.param(page, marks=[] if Path(page).stem in QUICK else [pytest.mark.slow])


@pytest.mark.parametrize("page", [case(page) for page in PAGES if BLOCK.search(PAGES[page])])
def test_the_snippets_of_a_page_run_as_shown(page, cli, cli_in_process):
    shutil.copytree(CHECKOUT / "examples", "examples")
    run_page(PAGES[page], cli if page in FIRST else cli_in_process)


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("python", "1 + 1  # 3"),
        ("python", "print('δ')  # ε"),
        ("python", "def test_it():\n    assert False"),
        ("console", "$ oske ratio 0.1 --removal\nRatio    14/8 ...\n..."),
        ("console", "$ oske ratio 0.1 --removal\nRatio    14/9 ..."),
        ("console", "$ oske ratio 0.1 --removal\n..."),
    ],
)
def test_a_wrong_snippet_is_noticed(language, text, cli_in_process):
    with pytest.raises(AssertionError):
        run_page(f"```{language}\n{text}\n```", cli_in_process)


@pytest.mark.parametrize("page", [page for page in PAGES if page.startswith("docs/guides/")])
def test_a_guide_shows_a_snippet_before_its_first_table(page):
    assert BLOCK.search(PAGES[page].partition("\n|")[0])


def links(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", PAGES[page]):
        here = CHECKOUT / page
        yield (here.parent / file).resolve() if file else here, anchor


def anchors(file):
    headings = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    every = [link for page in PAGES for link in links(page)]
    assert every
    assert [file for file, _ in every if not file.exists()] == []
    assert [(file, name) for file, name in every if name and name not in anchors(file)] == []


def test_the_readme_lists_every_page():
    table = PAGES["README.md"].partition("## Documentation")[2]
    assert [page for page in PAGES if page != "README.md" and f"({page})" not in table] == []


def test_every_make_target_that_is_named_exists():
    named = set(re.findall(r"(?:`|^)make ([a-z][\w-]*)", "\n".join(PAGES.values()), re.MULTILINE))
    rules = re.findall(r"^([a-z][\w -]*):", (CHECKOUT / "Makefile").read_text("utf-8"), re.M)
    assert named
    assert named <= set(" ".join(rules).split())


def lines_of_python(files):
    return sum(bool(line) for file in files for line in file.read_text("utf-8").splitlines())


def test_the_trusted_list_is_whole_and_its_sizes_are_right_to_a_tenth():
    section = PAGES["docs/reference/proofs.md"].partition("## What must be trusted")[2]
    rows = re.findall(r"^\| (\S+) \| ([\d,]+) \|", section, re.MULTILINE)
    stated = {part.strip("`"): int(size.replace(",", "")) for part, size in rows}

    trusted = CHECKOUT / "proofs" / "oske_proofs" / "trusted"
    counted = {
        "spec/": lines_of_python((CHECKOUT / "spec" / "oske_spec").rglob("*.py")),
        "trusted/*.py": lines_of_python(trusted.glob("*.py")),
    }
    for package in trusted.glob("*/__init__.py"):
        counted[f"trusted/{package.parent.name}/"] = lines_of_python(package.parent.rglob("*.py"))
    counted["All"] = sum(counted.values())
    assert stated == pytest.approx(counted, rel=0.1)
