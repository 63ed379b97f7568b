"""A solver process: reads questions as JSON lines, and answers with a status and any values."""

import json
import sys
from collections.abc import Callable
from functools import cache


def _z3_session(seed: int) -> Callable[[str], str]:
    import z3

    z3.set_param("smt.random_seed", seed, "nlsat.seed", seed)
    context = z3.Context()
    return lambda commands: str(z3.Z3_eval_smtlib2_string(context.ref(), commands)).strip()


_shared_z3_session = cache(_z3_session)


def ask_z3(text: str, seconds: float, seed: int, wanted: list[str]) -> list[str]:
    """Starting a solver costs more than most questions do, so a shared one gets a brief try, in
    a scope of its own. Then come fresh ones, first nlsat, which is complete for the reals."""
    body = text.removeprefix("(set-logic QF_NRA)").removesuffix("(check-sat)\n")
    for session, check, limit in (
        (_shared_z3_session, "(check-sat)", min(0.1, seconds / 20)),
        (_z3_session, "(check-sat-using qfnra-nlsat)", seconds / 20),
        (_z3_session, "(check-sat-using smt)", seconds / 3),
        (_z3_session, "(check-sat-using qfnra-nlsat)", seconds / 2),
    ):
        run = session(seed)
        run(f"(push){body}(set-option :timeout {max(1, int(limit * 1000))})")
        status = run(f"{check}(set-option :timeout 0)")
        values = [run(f"(eval {name} :completion true)") for name in wanted if status == "sat"]
        run("(pop)")
        if status in ("sat", "unsat"):
            break
    return [status, *values]


def ask_cvc5(text: str, seconds: float, seed: int, wanted: list[str]) -> list[str]:
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(max(1, int(seconds * 1000))))
    solver.setOption("seed", str(seed))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "obligation")
    symbols, output = parser.getSymbolManager(), ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, symbols)
    return [output.strip()]


if __name__ == "__main__":
    for line in sys.stdin:
        name, *question = json.loads(line)
        print(json.dumps({"z3": ask_z3, "cvc5": ask_cvc5}[name](*question)), flush=True)
