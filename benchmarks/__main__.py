"""``python -m benchmarks [NAME ...]`` prints each figure, and fails if a target is missed."""

import sys
from importlib import import_module
from pkgutil import iter_modules

import benchmarks


def main() -> int:
    found = [module.name for module in iter_modules(benchmarks.__path__)]
    modules = [import_module(f"benchmarks.{name}") for name in found if name != "__main__"]
    known = {m.__name__.partition(".")[2]: m for m in modules if hasattr(m, "measure")}
    if unknown := [name for name in sys.argv[1:] if name not in known]:
        print(f"no benchmark {unknown[0]!r}; there are {', '.join(known)}", file=sys.stderr)
        return 2
    missed = 0
    for name in sys.argv[1:] or known:
        print(name, flush=True)
        for figure in known[name].measure():
            limits = (("≤", figure.at_most), ("≥", figure.at_least))
            target = " ".join(f"{sign} {limit:.4g}" for sign, limit in limits if limit is not None)
            verdict = "MISSED" if not figure.met else "met" if target else ""
            row = f"  {figure.name:<62}{figure.value:>7.4g}  {target:<9}{verdict:<7}{figure.detail}"
            print(row.rstrip(), flush=True)
            missed += not figure.met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
