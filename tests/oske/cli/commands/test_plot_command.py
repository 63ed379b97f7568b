import json
import re

import matplotlib


def test_the_picture_in_the_docs_is_current(cli_in_process, tmp_path, checkout):
    done = cli_in_process("plot", "-o", "ratios.svg", "--json")
    assert (done.returncode, json.loads(done.stdout)) == (0, {"path": "ratios.svg"})
    made, kept = ((at / "ratios.svg").read_text("utf-8") for at in (tmp_path, checkout / "docs"))
    labels = re.compile(r">([^<]+)</text>")
    assert {"1/p", "1/q", "Algorithm 1", "multiplicative δ"} < set(labels.findall(made))
    assert labels.findall(made) == labels.findall(kept)
    # Another matplotlib may lay the same picture out differently.
    if f"Matplotlib v{matplotlib.__version__}," in kept:
        assert made == kept, "run oske plot -o docs/ratios.svg"


def test_an_unknown_format_gets_one_message(cli_in_process, tmp_path):
    done = cli_in_process("plot", "-o", "ratios.jpg")
    message = "error: cannot write ratios.jpg: the name must end in .svg, .pdf or .png\n"
    assert (done.returncode, done.stderr, list(tmp_path.iterdir())) == (2, message, [])
