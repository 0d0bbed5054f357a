"""What every derivation does: its letters, its copies, subs, and its LaTeX."""

import copy
import pickle
import re
import shutil
import string
import subprocess
from functools import cache
from pathlib import Path

import pytest
import sympy

import exactapp as ea
from exactapp import symbolic

m, j, k = sympy.symbols("m j k", integer=True, positive=True)
p, q, beta, gamma, x = sympy.symbols("p q beta gamma x")
f = ea.functionals
WITH_A_PARAMETER = {
    "mean": lambda b: symbolic.excess_mean(4, "1/3", gamma=b),
    "moment": lambda b: symbolic.excess_moment(4, "1/3", 3, beta=b),
    "covariance": lambda b: symbolic.excess_covariance(4, "1/3", "1/5", beta=b),
    "ranked moment": lambda b: symbolic.ranked_moment(3, 1, 2, beta=b, central=True),
    "ranked covariance": lambda b: symbolic.ranked_covariance(3, 1, 2, beta=b),
    "divergence": lambda b: symbolic.divergence_mean(3, f.sainte_lague, beta=b),
    "period": lambda b: symbolic.period_bias((3, 2), beta=b),
}


@cache
def examples():
    names = {"[A] & 5% $x$ <b>": 5, "ΣΥΡΙΖΑ": 3, "none": 0, r"\input{x}": 2}
    return [
        *(call(beta) for call in WITH_A_PARAMETER.values()),
        symbolic.excess_variance(m, p, gamma=gamma),
        symbolic.excess_covariance(m, p, q, beta=beta),
        symbolic.excess_moment(m, p, 5, beta=beta),
        symbolic.excess_variance(m + 1, sympy.sqrt(2) / 3, "dean"),
        symbolic.excess_mean(10**90, sympy.Symbol("5% & #"), beta=sympy.Symbol("β")),
        symbolic.order_moment(m, j, 5),
        symbolic.order_moment(200, 1, 3),
        symbolic.order_covariance(m, j, k),
        symbolic.ranked_variance(m, j, beta=beta),
        symbolic.ranked_variance(1, 1, "droop"),
        symbolic.ranked_moment(m, j, 3, gamma=gamma, central=True),
        symbolic.divergence_mean(m, f.sainte_lague, "webster"),
        symbolic.divergence_mean(m, f.least_squares, beta=beta),
        symbolic.divergence_mean(m, f.jefferson, "dhondt"),
        symbolic.divergence_mean(m, f.adams, "adams"),
        symbolic.two_party_gain(),
        symbolic.quota_violation_integral(),
        symbolic.period_bias(ea.load_election("de-bundestag-2025"), "danish"),
        symbolic.period_bias(names, "droop"),
        symbolic.period_bias((10**60 + 1, 10**59, 7), gamma=2),
    ]


@cache
def released():
    return pickle.loads(Path(__file__).with_name("derivations-0.1.0.pickle").read_bytes())


@pytest.mark.slow
def test_each_has_a_claim_and_steps_that_end_in_the_result():
    for derivation in examples():
        assert all(isinstance(step, sympy.Eq) for step in derivation.steps)
        assert len(derivation.reasons) == len(derivation.steps)
        assert all(derivation.reasons)
        assert derivation.steps[-1].rhs == sympy.sympify(derivation) == derivation.result
        claim, proof = repr(derivation).split("\n\nProof. ")
        assert claim.startswith("Claim. ")
        assert claim.endswith(".")
        assert proof.endswith(".")
        assert "@" not in claim + proof
        assert not re.search(r":\s*\\begin|allowdisplaybreaks", derivation.to_latex())


@pytest.mark.slow
def test_each_equals_its_copies(tmp_path):
    can_pickle_functions = not sympy.__version__.startswith("1.13")
    for derivation in (*examples(), *(released().values() if can_pickle_functions else ())):
        derivation.save(tmp_path / "saved.json")
        loaded = ea.load(tmp_path / "saved.json")
        for twin in (pickle.loads(pickle.dumps(derivation)), copy.deepcopy(derivation), loaded):
            assert twin == derivation
            assert hash(twin) == hash(derivation)
            assert twin.to_latex() == derivation.to_latex()
    assert len(set(examples())) == len(examples())


@pytest.mark.slow
def test_those_of_the_first_release_open_and_take_values():
    stored = released()["ranked_variance"]
    fresh = symbolic.ranked_variance(3, 1, "dhondt").result
    assert stored.subs({m: 3, j: 1, beta: 1}).result == fresh
    assert released()["order_moment"].result == sympy.Rational(11, 18)
    for derivation in released().values():
        for text in (repr(derivation), derivation.to_latex(), derivation._repr_markdown_()):
            assert derivation.reasons[-1] in text


@pytest.mark.slow
@pytest.mark.parametrize("name", WITH_A_PARAMETER)
def test_no_name_of_a_symbol_changes_the_result_or_is_used_for_something_else(name):
    call, odd = WITH_A_PARAMETER[name], sympy.Symbol("zeta")
    reference = call(odd)
    letters = set(re.findall(r"(?<![A-Za-z\\])[A-Za-z](?![A-Za-z])", _formulas(reference)))
    for letter in [*sorted(letters - {"E", "P"}), "mu_X", "p_{[1]}"]:
        own = sympy.Symbol(letter)
        derivation = call(own)
        if (name, letter[0]) not in {("divergence", "p"), ("divergence", "i")}:
            assert sympy.sympify(derivation).subs(own, odd) == sympy.sympify(reference)
        if letter in string.ascii_letters:
            uses = re.findall(rf"(?<![A-Za-z\\]){letter}(?![A-Za-z])", _formulas(derivation))
            assert len(uses) == _formulas(reference).count(r"\zeta"), letter


def _formulas(derivation):
    return " ".join(latex for _, _, latex in derivation._claim + derivation._proof)


def test_a_parameter_with_the_name_of_the_mean():
    own = sympy.Symbol("mu_X")
    derived = symbolic.ranked_moment(3, 1, 2, beta=own, central=True)
    assert sympy.expand(derived.result - ea.ranked_variance(3, beta=own)[0]) == 0
    assert "X_[1] - nu" in repr(derived)


def test_counts_and_ranks_with_the_names_of_indices():
    i = sympy.Symbol("i", integer=True)
    assert symbolic.order_moment(j, i, 2).result.subs({j: 3, i: 1}) == sympy.Rational(85, 216)
    assert r"\sum_{l=i}^{j}" in symbolic.order_moment(j, i).to_latex()
    (total,) = symbolic.divergence_mean(i, f.sainte_lague, beta=p).result.atoms(sympy.Sum)
    assert not {"i", "p"} & {str(total.limits[0][0]), str(total.function.base.base)}


def test_no_step_is_about_an_impossible_event():
    assert "J != i, j" in repr(symbolic.excess_covariance(3, p, q, "droop"))
    assert "J != i, j" not in repr(symbolic.excess_covariance(2, p, q, "droop"))
    assert "J != i, j" not in repr(symbolic.excess_covariance(m, p, q, beta=1).subs(m, 2))
    assert "sum of 0" not in " ".join(symbolic.excess_variance(2, p, beta=1).reasons)
    assert "U_" not in repr(symbolic.ranked_variance(1, 1, beta=1))


@pytest.mark.slow
def test_subs_writes_the_proof_afresh(tmp_path):
    general = symbolic.ranked_covariance(m, j, k, beta=beta)
    assert general.subs({m: 3, j: 1, k: 2, beta: "1/3"}) == symbolic.ranked_covariance(
        3, 1, 2, beta="1/3"
    )
    assert general.subs([(j, k), (k, j)]) == symbolic.ranked_covariance(m, k, j, beta=beta)
    assert general.subs(k, j) == symbolic.ranked_variance(m, j, beta=beta)
    assert general.subs("beta", 0.5) == symbolic.ranked_covariance(m, j, k, beta="1/2")
    assert general.subs(x, 1) == general
    general.save(tmp_path / "saved.json")
    assert ea.load(tmp_path / "saved.json").subs(k=1) == general.subs(k, 1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (({m: 3, j: 4},), "rank"),
        ((m, "1/2"), "integer"),
        ((m, "exit()"), "not a number"),
        ((m,), "write subs"),
        (({3: 4},), "write subs"),
    ],
)
def test_subs_refuses_what_cannot_be(arguments, words):
    with pytest.raises(ea.InputError, match=words):
        symbolic.order_moment(m, j).subs(*arguments)


@pytest.mark.slow
def test_a_label_and_a_path(tmp_path):
    for derivation in (*examples(), *released().values()):
        assert derivation.to_latex(label="eq:x").count(r"\label{eq:x}") == 1
    with pytest.raises(ea.InputError, match="label"):
        derivation.to_latex(label=r"x}\input{y")
    derivation.to_latex(tmp_path / "d.tex")
    assert (tmp_path / "d.tex").read_text("utf-8") == derivation.to_latex() + "\n"


def test_names_stay_text_in_a_notebook():
    shown = symbolic.period_bias({"<b>$x$ *y*": 2, "B": 1}, "danish")._repr_markdown_()
    assert not any(markup in shown for markup in ("<b>", "$x$ *", "*y*"))
    assert "&#60;b&#62;" in shown


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_pdflatex_sets_them_all_within_the_margins(tmp_path):
    everything = (*examples(), *released().values())
    parts = [derivation.to_latex(label=f"eq:{n}") for n, derivation in enumerate(everything)]
    preamble = {part.splitlines()[0].removeprefix("% needs ") for part in parts}
    lines = [r"\documentclass{article}", *preamble, r"\begin{document}", *parts, r"\end{document}"]
    (tmp_path / "all.tex").write_text("\n".join(lines), "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert log.returncode == 0, log.stdout[-2000:]
    assert [line for line in log.stdout.splitlines() if "Overfull" in line] == []
