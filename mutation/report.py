"""The kill rates, and whether every survivor is accounted for."""

import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from mutation.checks import PASSED
from mutation.mutants import Mutant
from mutation.trial import Outcome

SURVIVORS = Path(__file__).with_name("survivors.toml")


def listed_survivors(file: Path = SURVIVORS) -> dict[str, str]:
    """Each listed mutant, with the reason that the theorems still hold for it."""
    return {
        f"{name}: {change}": group["reason"]
        for name, groups in tomllib.loads(file.read_text("utf-8")).items()
        for group in groups
        for change in group["mutants"]
    }


def fate(outcome: Outcome) -> str:
    """What rejected the mutant first, or ``survived``. The fuzzer is only a second opinion."""
    if "import" in outcome:
        return "import"
    if outcome["prover"] != PASSED:
        return "prover"
    return "survived" if outcome["pins"] == PASSED else "pins"


def problems(
    outcomes: Mapping[Mutant, Outcome], existing: Iterable[Mutant], listed: Mapping[str, str]
) -> Iterator[str]:
    for name in sorted(listed.keys() - set(map(str, existing))):
        yield f"listed, but there is no such mutant: {name}"
    for mutant, outcome in outcomes.items():
        if fate(outcome) != "survived":
            if str(mutant) in listed:
                why = outcome[fate(outcome)]
                yield f"listed, but it does not survive ({why.status}, {why.detail}): {mutant}"
        elif outcome.get("fuzzer", PASSED).status == "refuted":
            yield f"PROVED, YET THE FUZZER REFUTES IT ({outcome['fuzzer'].detail}): {mutant}"
        elif not listed.get(str(mutant), "").strip():
            yield f"survives, and is not listed: {mutant}"


def _counts(outcomes: Iterable[Outcome]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for outcome in outcomes:
        counts.update(["mutants", fate(outcome)])
        for judge in ("prover", "fuzzer"):
            counts[f"{judge} {outcome.get(judge, PASSED).status}"] += 1
        if outcome.get("fuzzer", PASSED) != PASSED:
            counts["fuzzer"] += 1
    return counts


def table(outcomes: Mapping[Mutant, Outcome]) -> Iterator[str]:
    judges = ["prover"]
    if any("fuzzer" in each for each in outcomes.values()):
        judges.append("fuzzer")
    columns = ("mutants", "import", *judges, "pins", "survived")
    yield f"{'':28}" + "".join(f"{column.title():>10}" for column in columns)
    for file in (*sorted({mutant.file for mutant in outcomes}), "all"):
        counts = _counts(each for mutant, each in outcomes.items() if file in (mutant.file, "all"))
        yield f"{file:28}" + "".join(f"{counts[column]:>10}" for column in columns)
    yield ""
    loaded = counts["mutants"] - counts["import"]
    for judge in judges:
        rate = counts[judge] / max(loaded, 1)
        yield (
            f"The {judge} rejects {counts[judge]} of {loaded} ({rate:.1%}): "
            f"{counts[f'{judge} refuted']} refuted, {counts[f'{judge} error']} by an exception, "
            f"{counts[f'{judge} unknown']} undecided."
        )
