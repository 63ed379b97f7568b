"""A solver process: answers each question with a status and any values."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from oske_proofs.workers import Receive, Send


def z3_session(seed: int) -> Callable[[str], str]:
    """A fresh solver, as a function from SMT-LIB commands to what they print."""
    import z3

    z3.set_param("smt.random_seed", seed, "nlsat.seed", seed)
    context = z3.Context()
    return lambda commands: str(z3.Z3_eval_smtlib2_string(context.ref(), commands)).strip()


_shared_z3_session: Callable[[int], Callable[[str], str]] = cache(z3_session)
#: nlsat with only the preparation that it needs. It is tried where no model is wanted.
_BARE_NLSAT = "(then simplify propagate-values elim-term-ite purify-arith tseitin-cnf nlsat)"
#: Its cost grows fast with the number of variables. Past this, the usual solver is quicker.
_FEW_VARIABLES = 16


class _Z3Attempt(NamedTuple):
    session: Callable[[int], Callable[[str], str]]
    command: str
    #: A limit in Z3's own steps, so that a busy machine takes the same course. 0 is no limit.
    steps: int
    #: The share of the question's time limit that this attempt gets.
    share: float


_BARE_ATTEMPT = _Z3Attempt(_shared_z3_session, f"(check-sat-using {_BARE_NLSAT})", 150_000, 1 / 20)
#: Starting a solver costs more than most questions do, so a shared one is tried first. The last
#: is nlsat, which is complete for the reals.
_ATTEMPTS = (
    _Z3Attempt(_shared_z3_session, "(check-sat)", 150_000, 1 / 20),
    _Z3Attempt(z3_session, "(check-sat-using smt)", 300_000, 1 / 20),
    _Z3Attempt(z3_session, "(check-sat-using qfnra-nlsat)", 3_000_000, 1 / 10),
    _Z3Attempt(z3_session, "(check-sat-using smt)", 0, 1 / 3),
    _Z3Attempt(z3_session, "(check-sat-using qfnra-nlsat)", 0, 1 / 2),
)


def _limits(steps: int, milliseconds: int) -> str:
    return f"(set-option :rlimit {steps})(set-option :timeout {milliseconds})"


def ask_z3(text: str, seconds: float, seed: int, wanted: list[str]) -> list[str]:
    """The status, and after ``sat`` the value of each wanted symbol."""
    body = text.removeprefix("(set-logic QF_NRA)").removesuffix("(check-sat)\n")
    attempts = list(_ATTEMPTS)
    if not wanted and body.count("(declare-") <= _FEW_VARIABLES:
        attempts.insert(0, _BARE_ATTEMPT)
    for attempt in attempts:
        run = attempt.session(seed)
        run(f"(push){body}")
        milliseconds = max(1, int(attempt.share * seconds * 1000))
        status = run(_limits(attempt.steps, milliseconds) + attempt.command + _limits(0, 0))
        values = []
        if status == "sat":
            values = [run(f"(eval {name} :completion true)") for name in wanted]
        run("(pop)")
        if status in ("sat", "unsat"):
            break
    return [status, *values]


def ask_cvc5(text: str, seconds: float, seed: int, wanted: list[str]) -> list[str]:
    """The status alone. Only Z3 is asked for values."""
    import cvc5

    # cvc5's complete method, cylindrical coverings, can run far past any limit. To give it less
    # work, nl-ext adds linear lemmas first, and nl-rlv hides the literals that do not matter.
    for lemmas, share in ("full", 1 / 10), ("none", 1 / 5), ("light", 1 / 5), ("full", 1 / 2):
        solver = cvc5.Solver(cvc5.TermManager())
        options = {
            "nl-ext": lemmas,
            "nl-rlv": "always",
            "tlimit-per": max(1, int(share * seconds * 1000)),
            "seed": seed,
        }
        for option, value in options.items():
            solver.setOption(option, str(value))
        parser = cvc5.InputParser(solver)
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "obligation")
        output = ""
        while not (command := parser.nextCommand()).isNull():
            output += command.invoke(solver, parser.getSymbolManager()).strip()
        if output in ("sat", "unsat"):
            break
    return [output]


def serve(receive: Receive, send: Send) -> None:
    while True:
        name, *question = receive()
        send({"z3": ask_z3, "cvc5": ask_cvc5}[name](*question))
