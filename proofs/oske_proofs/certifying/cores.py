"""Asks Z3 which few of many statements already contradict each other."""

from oske_proofs.certifying.printing import as_term
from oske_proofs.certifying.products import Hypotheses, variables_of
from oske_proofs.solvers.drivers import z3_session
from oske_proofs.trusted.smtlib import assertions, declarations, parse


def _briefly(command: str) -> str:
    """The command under a limit of steps, so that a busy machine takes the same course.

    Z3 does not count all its work, so there is a limit of time as well.
    """
    limited = "(set-option :rlimit 200000)(set-option :timeout 1000)"
    unlimited = "(set-option :rlimit 0)(set-option :timeout 0)"
    return limited + command + unlimited


def needed_assertions(text: str) -> list[int]:
    """The places of assertions that suffice for a contradiction; all, if Z3 is slow to say."""
    declared = [f"(declare-const {symbol} {sort})" for symbol, sort in declarations(text).items()]
    asserted = assertions(text)
    named = [f"(assert (! {each} :named a{place}))" for place, each in enumerate(asserted)]
    run = z3_session(0)
    run("".join(["(set-option :produce-unsat-cores true)(push)", *declared, *named]))
    if run(_briefly("(check-sat)")) != "unsat":
        return list(range(len(asserted)))
    return [int(name.removeprefix("a")) for name in parse(run("(get-unsat-core)"))]


def needed_hypotheses(hypotheses: Hypotheses) -> Hypotheses:
    """A few that contradict each other, early ones preferred. Empty if all can hold at once."""
    run = z3_session(0)
    run("".join(f"(declare-const {name} Real)" for name in sorted(variables_of(hypotheses))))
    for literal, polynomial in hypotheses.items():
        sign = "<" if literal < 0 else "<="
        run(f"(define-fun h{literal} () Bool ({sign} 0 {as_term(polynomial)}))")

    def status(literals: list[int]) -> str:
        run("(push)" + "".join(f"(assert h{literal})" for literal in literals))
        answer = run(_briefly("(check-sat-using qfnra-nlsat)"))
        if answer not in ("sat", "unsat"):
            answer = run(_briefly("(check-sat)"))
        run("(pop)")
        return answer

    def shrink(kept: list[int], doubtful: list[int], grown: bool) -> list[int]:
        """The doubtful ones that the kept ones need for a contradiction, found by QuickXplain.

        ``grown`` says that ``kept`` has gained a member since it was last tested.
        """
        if grown and status(kept) == "unsat":
            return []
        if len(doubtful) <= 1:
            return doubtful
        early, late = doubtful[: len(doubtful) // 2], doubtful[len(doubtful) // 2 :]
        late = shrink(kept + early, late, True)
        return shrink(kept + late, early, bool(late)) + late

    if status(list(hypotheses)) == "sat":
        return {}
    return {literal: hypotheses[literal] for literal in shrink([], list(hypotheses), False)}
