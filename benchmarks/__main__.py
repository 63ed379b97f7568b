"""``python -m benchmarks [NAME ...]`` prints each figure, and fails if a target is missed."""

import sys
from importlib import import_module
from pkgutil import iter_modules

import benchmarks
from benchmarks.figure import Figure


def main() -> int:
    found = [module.name for module in iter_modules(benchmarks.__path__)]
    modules = {name: import_module(f"benchmarks.{name}") for name in found if name != "__main__"}
    known = {name: module for name, module in modules.items() if hasattr(module, "measure")}
    if unknown := [name for name in sys.argv[1:] if name not in known]:
        print(f"no benchmark {unknown[0]!r}; there are {', '.join(known)}", file=sys.stderr)
        return 2
    status = 0
    for name in sys.argv[1:] or known:
        print(name, flush=True)
        for figure in known[name].measure():
            print(_row(figure), flush=True)
            if not figure.met:
                status = 1
    return status


def _row(figure: Figure) -> str:
    limits = (("≤", figure.at_most), ("≥", figure.at_least))
    target = " ".join(f"{sign} {limit:.4g}" for sign, limit in limits if limit is not None)
    verdict = ""
    if target:
        verdict = "met" if figure.met else "MISSED"
    row = f"  {figure.name:<62}{figure.value:>7.4g}  {target:<9}{verdict:<7}{figure.detail}"
    return row.rstrip()


if __name__ == "__main__":
    sys.exit(main())
