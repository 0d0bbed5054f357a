import random
import re
from fractions import Fraction
from math import floor
from pathlib import Path

import pytest
import sympy

import exactapp as ea
from exactapp import symbolic

TIES = ("lottery", "larger", "smaller", "first")


def allocated(votes, **method):
    """The mean excess over a late period, from the allocations."""
    return ea.excess_table(votes, range(40 * sum(votes), 41 * sum(votes)), **method).mean


def shown_values(derivation):
    return {str(step.lhs): step.rhs for step in derivation.steps}


def sawtooth(x):
    return x - floor(x) - Fraction(1, 2) if x.denominator > 1 else 0


def test_divisor_methods_against_allocations():
    rng = random.Random(1)
    methods = [{"beta": b} for b in ("1/3", "1/2", 1, "-7/4")] + [{"method": "huntington-hill"}]
    for _ in range(40):
        votes = [rng.randint(1, 6), *(rng.randint(0, 6) for _ in range(rng.randint(0, 3)))]
        method = {**rng.choice(methods), "ties": rng.choice(TIES)}
        assert symbolic.period_bias(votes, **method).result == allocated(votes, **method)


@pytest.mark.slow
def test_quota_methods_against_allocations():
    rng = random.Random(2)
    for _ in range(30):
        votes, gamma = [rng.randint(1, 8) for _ in range(3)], rng.randint(-2, 4)
        assert symbolic.period_bias(votes, gamma=gamma).result == allocated(votes, gamma=gamma)
        two = {"gamma": Fraction(gamma, 3), "ties": rng.choice(TIES)}
        assert symbolic.period_bias(votes[:2], **two).result == allocated(votes[:2], **two)


def test_the_sawteeth_that_are_shown_follow_their_definition():
    votes = (12, 0, 8, 3)
    values = shown_values(symbolic.period_bias(votes, beta="2/5"))
    for i, j, g in ((1, 3, 4), (1, 4, 3), (3, 4, 1)):
        x = Fraction(2, 5) * (votes[i - 1] - votes[j - 1]) / g
        assert [values[f"{name}_{{{i},{j}}}"] for name in ("g", "x", "sigma")] == [
            g,
            x,
            sawtooth(x),
        ]
    assert values["T_{3}"] == values["sigma_{3,4}"] - 4 * values["sigma_{1,3}"]


@pytest.mark.parametrize("gamma", [1, 2])
def test_the_stated_formula_with_the_shown_dedekind_sums_gives_the_result(gamma):
    votes, L = (7, 4, 2), 13
    derivation = symbolic.period_bias(votes, gamma=gamma)
    values, sign = shown_values(derivation), {1: -1, 2: 1}[gamma]
    assert f"{'-' if sign < 0 else '+'} (18*s(A_i, B_i; 3L) - 6*s(" in repr(derivation)
    for i, count in enumerate(votes, 1):
        A, B = int(values[f"A_{{{i}}}"]), int(values[f"B_{{{i}}}"])
        long, short = (
            sum(sawtooth(Fraction(A * r, c)) * sawtooth(Fraction(B * r, c)) for r in range(c))
            for c in (3 * L, L)
        )
        assert [values[f"s(A_{{{i}}}, B_{{{i}}}; {c})"] for c in ("3L", "L")] == [long, short]
        generic = gamma * (Fraction(count, L) - Fraction(1, 3))
        assert derivation.result[i - 1] == generic + sign * (18 * long - 6 * short + 1) / (12 * L)


def test_a_symbol_or_a_constant_as_beta():
    beta = sympy.Symbol("beta")
    general = symbolic.period_bias((6, 4, 3), beta=beta, ties="larger")
    assert general.result == ea.period_bias((6, 4, 3), beta=beta, ties="larger")
    for value in (1, "1/3", sympy.sqrt(2)):
        assert general.subs(beta, value).result == ea.period_bias(
            (6, 4, 3), beta=value, ties="larger"
        )


def test_the_bundestag():
    votes = ea.load_election("de-bundestag-2025")
    derivation = symbolic.period_bias(votes, "danish")
    assert derivation.result == ea.period_bias(votes, "danish")
    assert derivation.result["SPD"] == Fraction(-2368417, 42833356)
    assert "(7) SSW" in repr(derivation)


@pytest.mark.parametrize(
    ("votes", "method", "error", "words"),
    [
        ((5, 3, 2, 1), {"method": "droop"}, ea.UnavailableError, "4 parties"),
        ((5, 3, 2), {"gamma": "1/2"}, ea.UnavailableError, "whole gamma"),
        ((5, 3, 2), {"gamma": sympy.Symbol("g")}, ea.UnavailableError, "whole gamma"),
        ((5, 3, 2), {"gamma": 1, "ties": "first"}, ea.UnavailableError, "by lot"),
        ((5, 3, 2), {"beta": 1, "ties": "coin"}, ea.InputError, "ties"),
        ((5, 3, 2), {"method": "macau"}, ea.InputError, "no period"),
        (range(1, 10**4), {"beta": 1}, ea.TooLargeError, "60 parties"),
        ([10**9000 + n for n in range(9)], {"beta": 1}, ea.TooLargeError, "digits"),
    ],
)
def test_other_cases_are_refused(votes, method, error, words):
    with pytest.raises(error, match=words):
        symbolic.period_bias(votes, **method)


def test_a_proof_cites_the_manual_by_titles_that_exist():
    proof = ea.symbolic.period_bias((2, 2, 1), "droop")
    assert ".md" not in proof.to_latex()
    ((section, page),) = re.findall("“(.*?)” of “(.*?)”", " ".join(repr(proof).split()))
    theory = Path(__file__).parents[2] / "docs" / "theory"
    pages = [path.read_text("utf-8") for path in theory.glob("*.md")]
    (text,) = (text for text in pages if text.startswith(f"# {page}\n"))
    assert re.search(rf"^## (\d+\. )?{section}$", text, re.MULTILINE)
