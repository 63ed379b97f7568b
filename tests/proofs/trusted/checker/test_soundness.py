"""No certificate makes the checker give a wrong answer. Z3 says which answer is right."""

import json
import random
import re
from fractions import Fraction
from functools import cache

import pytest
from local_z3 import ask

from oske_proofs.certifying.arithmetic import NotFound
from oske_proofs.certifying.search import certificate
from oske_proofs.trusted.checker.folder import check
from oske_proofs.trusted.checker.formulas import Rejected

X, Y, FLAG = "|x|", "|y|", "|flag|"
RELATIONS = ("<", "<=", "=", ">=", ">")
RULES = ("assertion", "part", "all parts", "resolve", "sum")
#: Words of a formula that can stand for each other.
KINDS = (("<", "<=", ">=", ">"), ("and", "or"), ("+", "-"), ("0.0", "1.0", "2.0"), (X, Y))
SEEDS = range(40)


def question(*assertions):
    declared = [f"(declare-const {X} Real)", f"(declare-const {Y} Real)"]
    declared.append(f"(declare-const {FLAG} Bool)")
    return "\n".join([*declared, *(f"(assert {each})" for each in assertions), "(check-sat)\n"])


def truth(text):
    return ask(text).status


def answer(text, given):
    try:
        return check(text, given).status
    except Rejected:
        return "rejected"


def term(chance, depth):
    if not depth or chance.random() < 0.4:
        return chance.choice([X, X, Y, Y, "0.0", "1.0", "2.0"])
    form = chance.choice(["(+ {} {})", "(- {} {})", "(* {} {})", "(- {})", "(/ {} 2.0)"])
    return form.format(term(chance, depth - 1), term(chance, depth - 1))


def formula(chance, depth):
    if not depth or chance.random() < 0.4:
        if chance.random() < 0.15:
            return chance.choice([FLAG, FLAG, FLAG, "true", "false"])
        return f"({chance.choice(RELATIONS)} {term(chance, 1)} {term(chance, 2)})"
    forms = ["(and {} {})", "(or {} {})", "(not {})", "(=> {} {})", "(= {} {})", "(ite {} {} {})"]
    return chance.choice(forms).format(*(formula(chance, depth - 1) for _ in range(3)))


def refuted(chance):
    """Several assertions that are all needed for a contradiction, and its certificate."""
    while True:
        assertions = []
        while truth(question(*assertions)) == "sat":
            assertions.append(formula(chance, 2))
        for each in list(assertions):
            if truth(question(*(rest := [a for a in assertions if a != each]))) == "unsat":
                assertions = rest
        if len(assertions) > 1:
            try:
                return assertions, certificate(question(*assertions))
            except NotFound:
                continue


@cache
def contradiction(seed):
    """Two tests start from it, and each draws on from the generator's state after it."""
    chance = random.Random(seed)
    return *refuted(chance), chance.getstate()


def neighbours(assertions):
    """The questions that differ in one word, or lack one assertion."""
    for place, assertion in enumerate(assertions):
        before, after = assertions[:place], assertions[place + 1 :]
        yield question(*before, *after)
        for word in re.finditer(r"[^\s()]+", assertion):
            for other in (each for kind in KINDS if word[0] in kind for each in kind):
                changed = assertion[: word.start()] + other + assertion[word.end() :]
                yield question(*before, changed, *after)


def places(data):
    """Each list or dictionary in the data, with each of its keys."""
    keys = data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()
    for key in keys:
        yield data, key
        yield from places(data[key])


def altered(chance, original):
    data = json.loads(json.dumps(original))
    for _ in range(chance.choice([1, 1, 1, 2, 3])):
        every = list(places(data))
        holder, key = chance.choice(every)
        old, (other, its_key) = holder[key], chance.choice(every)
        options = [json.loads(json.dumps(other[its_key])), chance.choice([None, True, 0.5, [], ""])]
        if type(old) is int:
            options += [-old, -old, old + 1, old - 1, 0, chance.randint(-12, 12)]
        elif isinstance(old, str):
            options += [chance.choice(RULES), term(chance, 1), f"(- {old})", f"(+ {old} 1.0)"]
        elif isinstance(old, list):
            cut = chance.randint(0, len(old))
            options += [old[:cut], old[:cut] + old[cut + 1 :], old[::-1], old + old[cut:]]
        holder[key] = json.loads(json.dumps(chance.choice(options)))
    return data


@pytest.mark.parametrize("seed", SEEDS)
def test_no_refutation_passes_for_a_satisfiable_formula_however_it_is_altered(seed):
    assertions, genuine, state = contradiction(seed)
    chance = random.Random()
    chance.setstate(state)
    assert answer(question(*assertions), genuine) == "unsat"
    satisfiable = [text for text in dict.fromkeys(neighbours(assertions)) if truth(text) == "sat"]
    assert satisfiable
    for text in satisfiable:
        assert answer(text, genuine) == "rejected"
    for _ in range(200):
        text, forged = chance.choice(satisfiable), altered(chance, genuine)
        assert answer(text, forged) == "rejected", (text, forged)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_point_passes_for_an_unsatisfiable_formula_however_it_is_altered(seed):
    assertions, _, state = contradiction(seed)
    chance = random.Random()
    chance.setstate(state)
    genuine = certificate(nearly := question(*assertions[1:]))
    assert answer(nearly, genuine) == "sat"
    for forged in genuine, *(altered(chance, genuine) for _ in range(100)):
        assert answer(question(*assertions), forged) == "rejected", forged


@pytest.mark.parametrize("seed", SEEDS)
def test_a_formula_is_read_as_z3_reads_it(seed):
    chance = random.Random(seed)
    for _ in range(10):
        numbers = ["(- 1.0)", "0.0", "0.5", "1.0", "2.0"]
        values = {X: chance.choice(numbers), Y: chance.choice(numbers)}
        values[FLAG] = chance.choice(["true", "false"])
        said = formula(chance, 3)
        holds = truth(question(said, *(f"(= {s} {value})" for s, value in values.items())))
        given = {"answer": "sat", "root": "|root|", "values": values}
        assert answer(question(said), given) == {"sat": "sat", "unsat": "rejected"}[holds]


def clash(first, second, products, multiples=()):
    """Two assertions, and a sum that is to show that they do not both hold."""
    asserted = [["assertion", first], ["assertion", second]]
    return [*asserted, ["sum", products, list(multiples)], ["resolve", 2, 0, 1]]


AT_LEAST_0, AT_MOST_0 = f"(>= {X} 0.0)", f"(<= {X} 0.0)"
ABOVE_0, BELOW_1 = f"(> {X} 0.0)", f"(< {X} 1.0)"
#: Satisfiable assertions, and steps that would refute them but for one test of the checker's.
FORGERIES = {
    "no positive term": ([AT_LEAST_0, AT_MOST_0], clash(1, 2, [[1, 1], [1, 2]])),
    "no positive term, with one weak factor": (
        [AT_LEAST_0, AT_MOST_0, f"(> {Y} 0.0)"],
        [
            *(["assertion", literal] for literal in (1, 2, -3)),
            ["sum", [[1, 1, -3], [1, 2, -3]], []],
            ["resolve", 3, 0, 1, 2],
        ],
    ),
    "no positive whole number": ([AT_LEAST_0, AT_MOST_0], clash(1, 2, [[1, 1], [1, 2], [0]])),
    "no positive whole number, but a negative one": (
        [ABOVE_0, BELOW_1],
        clash(-1, -2, [[1, -1], [1, -2], [-1]]),
    ),
    "no positive whole number, but a float that rounds": (
        [f"(>= {X} {10**17}.0)", f"(< {X} {10**17 + 1}.0)"],
        clash(1, -2, [[1.0, 1], [1.0, -2]]),
    ),
    "does not cancel": ([ABOVE_0, BELOW_1], clash(-1, -2, [[1, -1], [1, -2]])),
    "make no equation": (
        [ABOVE_0, AT_LEAST_0],
        clash(-1, 2, [[1, -1]], [["(- 1.0)", 2, 2]]),
    ),
    "follows no rule, since it is not asserted": (
        [ABOVE_0],
        [["assertion", -1], ["assertion", 1], ["resolve", 0, 1]],
    ),
    "follows no rule, since it is no part": (
        [FLAG, f"(and {FLAG} {FLAG})"],
        [["assertion", 1], ["assertion", 2], ["part", 2, -1], ["resolve", 2, 0, 1]],
    ),
    'kind "and"': ([FLAG], [["all parts", 1]]),
    'kind "not negative"': ([FLAG], [["sum", [[1, 1]], []]]),
    "do not resolve": ([FLAG], [["assertion", 1], ["resolve", 0, 0]]),
    "no contradiction": ([FLAG], [["assertion", 1]]),
    "no contradiction, in no steps": ([FLAG], []),
    "no contradiction, since a step has one pivot": (
        [f"(or {FLAG} {AT_LEAST_0})", f"(not (and {FLAG} {AT_LEAST_0}))"],
        [
            *(["assertion", -3], ["all parts", 3], ["resolve", 0, 1]),
            *(["assertion", -4], ["all parts", 4], ["resolve", 3, 4]),
            ["resolve", 2, 5],
        ],
    ),
    "no contradiction, since half of the equation is not asserted": (
        [ABOVE_0, AT_LEAST_0],
        clash(-1, 2, [[1, -1]], [["(- 1.0)", 2, 1]]),
    ),
    "wrong shape, since a step rests on itself": ([FLAG], [["resolve", 0]]),
}


@pytest.mark.parametrize("fault", FORGERIES)
def test_each_condition_of_a_step_stops_a_forgery(fault):
    assertions, steps = FORGERIES[fault]
    assert truth(question(*assertions)) == "sat"
    with pytest.raises(Rejected, match=fault.partition(",")[0]):
        check(question(*assertions), {"answer": "unsat", "splits": [], "steps": steps})


def test_a_split_is_not_assumed():
    steps = [["assertion", 1], ["assertion", -2], ["sum", [[1, 1], [1, -2], [1]], []]]
    forged = {"answer": "unsat", "splits": [f"(< {X} 0.0)"], "steps": steps}
    with pytest.raises(Rejected, match="step 1 follows no rule"):
        check(question(f"(>= {X} 1.0)"), forged)


def test_the_lack_of_an_example_is_no_refutation():
    assert check(question(FLAG), {"answer": "none found"}, for_model=True).status == "unsat"
    assert answer(question(FLAG), {"answer": "none found"}) == "rejected"


def at(x, root="|root|"):
    return {"answer": "sat", "root": root, "values": {X: x, Y: "0.0", FLAG: "true"}}


@pytest.mark.parametrize(
    ("assertion", "forged", "fault"),
    [
        (f"(= (* {X} {X}) (- 1.0))", at("|root|", "(+ (* |root| |root|) 1.0)"), "change sign"),
        (f"(< {X} {X})", at("0.0", "0.0"), "change sign"),
        (
            f"(= (* {X} {X}) (- 1.0))",
            at("|root|", "(- (* 2.0 |root| |root| |root|) 1.0)"),
            "unclear",
        ),
        (f"(and (is_int {X}) {ABOVE_0} {BELOW_1})", at("0.5"), "break an assertion"),
        (f"(is_int {X})", at("|root|", "(- (* 2.0 |root| |root| |root|) 1.0)"), "whole number"),
        (ABOVE_0, at(f"(+ 1.0 {Y})"), "more than the root"),
        (ABOVE_0, {**at("1.0"), "values": {X: "1.0"}}, "other symbols"),
        (ABOVE_0, at("1.0) (assert false"), "bracket"),
        (ABOVE_0, at("(/ 1.0 0.0)"), "no polynomial"),
    ],
)
def test_each_condition_of_a_point_stops_a_forgery(assertion, forged, fault):
    with pytest.raises(Rejected, match=fault):
        check(question(assertion), forged)


def test_an_irrational_point_tells_close_numbers_apart():
    roots = f"(and (= (* {X} {X}) 2.0) (= (* {Y} {Y}) 3.0) (< 0.0 {X}) (< 0.0 {Y}))"
    genuine = certificate(question(roots))
    below = Fraction("3.14626436994197234232")  # √2 + √3 goes on with 91…

    def above(bound):
        return question(roots, f"(> (+ {X} {Y}) (/ {bound.numerator}.0 {bound.denominator}.0))")

    assert answer(above(below), genuine) == "sat"
    assert answer(above(below + Fraction(1, 10**20)), genuine) == "rejected"


@pytest.mark.parametrize(
    "line",
    [
        "(declare-const |n| Int)",
        "(define-fun |f| () Bool false)",
        f"(assert (< (/ 1.0 {X}) 0.0))",
        f"(assert (< 0.0 {X} 0.0))",
        f"(assert (distinct {X} {X}))",
        "(assert |undeclared|)",
    ],
)
def test_what_the_checker_does_not_know_is_rejected_and_not_passed_over(line):
    genuine = certificate(question("false"))
    assert answer(question("false"), genuine) == "unsat"
    assert answer(question("false") + line, genuine) == "rejected"
