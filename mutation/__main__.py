"""``python -m mutation``: run the prover and the fuzzer on each mutant of the spec."""

import argparse
import json
import os
import random
import signal
import sys
import tempfile
import time
from pathlib import Path

from mutation import report
from mutation.checks import Judges
from mutation.mutants import Mutant, mutants
from mutation.trial import JUDGES, BrokenBaseline, Outcome, Trial, copy_checkout

CHECKOUT = Path(__file__).resolve().parent.parent


def _positive(text: str) -> int:
    if (number := int(text)) < 1:
        raise ValueError(text)
    return number


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m mutation", description=__doc__)
    add = parser.add_argument
    add("only", nargs="*", metavar="TEXT", help="only mutants whose name contains one of these")
    add("--sample", type=_positive, metavar="N", help="only N mutants, drawn at random")
    add("--seed", type=int, default=0, metavar="S", help="picks the sample")
    add("--jobs", type=_positive, default=os.cpu_count() or 1, metavar="N", help="mutants at once")
    add("--no-fuzzer", action="store_true", help="enough to check the list of survivors")
    add("--fresh", action="store_true", help="neither read nor write the cache")
    add("--log", type=argparse.FileType("w"), help="write each mutant's verdicts as a JSON line")
    return parser.parse_args()


def _cache() -> Path | None:
    """The folder of cached results, or None if another user could have written to it."""
    folder = Path(tempfile.gettempdir(), f"oske-mutation-{os.getuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    facts = folder.lstat()
    return folder if facts.st_uid == os.getuid() and not facts.st_mode & 0o077 else None


def _run(root: Path, options: argparse.Namespace) -> int:
    start = time.monotonic()
    copy_checkout(CHECKOUT, root)
    existing, listed = mutants(root / "oske_spec"), report.listed_survivors()
    chosen = [each for each in existing if any(text in str(each) for text in options.only or [""])]
    if not chosen:
        print(f"error: no mutant's name contains {' or '.join(options.only)}", file=sys.stderr)
        return 2
    if options.sample:
        chosen = random.Random(options.seed).sample(chosen, min(options.sample, len(chosen)))
    print("Checking the unchanged spec", file=sys.stderr)
    judges = [judge for judge in JUDGES if judge != "fuzzer" or not options.no_fuzzer]
    trial = Trial(Judges(root), judges, None if options.fresh else _cache())
    trial.check_baseline(options.jobs)
    outcomes: dict[Mutant, Outcome] = {}
    for mutant, outcome in trial.run(chosen, options.jobs):
        outcomes[mutant] = outcome
        print(f"{len(outcomes)}/{len(chosen)} {report.fate(outcome):8} {mutant}", file=sys.stderr)
        if options.log:
            print(json.dumps({"mutant": str(mutant), **outcome}), file=options.log, flush=True)
    problems = list(report.problems(outcomes, existing, listed))
    print(*report.table(outcomes), *problems, sep="\n")
    verdict = f"FAILED: see {report.SURVIVORS.name}." if problems else "Every survivor is listed."
    print(f"{verdict} {len(chosen)} of {len(existing)} mutants, {time.monotonic() - start:.0f} s.")
    return 1 if problems else 0


def main() -> int:
    options = _arguments()
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with tempfile.TemporaryDirectory(prefix="oske-mutants-") as folder:
            return _run(Path(folder).resolve(), options)
    except (BrokenBaseline, ChildProcessError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
