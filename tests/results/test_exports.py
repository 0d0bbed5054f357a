import csv
import decimal
import html
import io
import json
import pickle
import random
import shutil
import subprocess
from fractions import Fraction as F
from pathlib import Path

import pytest
import samples
import sympy

import exactapp as ea


@pytest.fixture(scope="module")
def results():
    return samples.results()


def test_every_result_exports_in_every_format(results):
    for result in results.values():
        table = result.to_table()
        rows = list(csv.reader(io.StringIO(result.to_csv())))
        assert (
            len(rows) - 1
            == len(json.loads(result.to_json())["rows"])
            == len(result.to_pandas())
            == len(table)
        )
        assert result._repr_html_().count("<tr>") == len(table) + 1
        for export in (result._repr_html_(), result.to_markdown()):
            assert "<b>" not in export
        assert "mpq" not in repr(result) + result.to_text()


def test_results_pickle(results):
    for result in results.values():
        assert pickle.loads(pickle.dumps(result)).to_json() == result.to_json()
    for name in ("plain allocation", "bounded allocation", "own allocation"):
        twice = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(results[name]))))
        assert (twice.divisors, twice.draw(1)) == (results[name].divisors, results[name].draw(1))


@pytest.mark.parametrize(
    "stored", sorted(Path(__file__).parents[1].glob("data/*.pickle")), ids=lambda x: x.stem
)
def test_results_stored_by_a_release_still_open(stored):
    for result, rows in pickle.loads(stored.read_bytes()).values():
        assert json.loads(result.to_json())["rows"] == rows


def test_per_party_values_are_immutable_tuples(results):
    bias = results["bias"]
    assert hash(bias) == hash((F(1, 30), F(1, 30), F(-1, 15)))
    assert bias[-1] == bias[samples.NAMES[2]]
    with pytest.raises(AttributeError):
        bias.names = None
    with pytest.raises(KeyError, match="no party is named"):
        bias["nobody"]


def test_decimals_are_correctly_rounded():
    rng, context = random.Random(1), decimal.Context(prec=99)
    for _ in range(2000):
        top, bottom, digits = (
            rng.randint(-(10**6), 10**6),
            rng.choice([8, 200, 7, 10**5, 999]),
            rng.randrange(6),
        )
        truth = context.divide(top, bottom).quantize(decimal.Decimal(10) ** -digits)
        text = ea.Table(["x"], [[F(top, bottom)]]).to_text(style="decimal", digits=digits)
        assert text.split()[-1] == f"{truth + 0:f}"
    near_half = sympy.Rational(5, 100) + sympy.sqrt(2) / 10**50
    assert ea.Table(["x"], [[near_half]]).to_text(style="decimal", digits=1).endswith("0.1")


def test_a_printed_approximation_covers_the_true_value():
    rng = random.Random(2)
    for kind in ("error bound", "error estimate", "standard error") * 100:
        value, error = (
            F(rng.randint(-(10**30), 10**30), 10**29),
            F(rng.randint(1, 999), 10 ** rng.randint(0, 25)),
        )
        shown, _, margin = str(ea.Approximation._of(value, error, kind)).split()[:3]
        assert abs(F(shown) - value) + error <= F(margin)


def test_a_long_fraction_is_a_marked_decimal_with_the_exact_value_at_hand():
    variance = ea.period_variance((10**30 + 1, 10**29 + 7, 3), "danish")
    assert f'<td title="{variance[0]}">≈ 0.' in variance._repr_html_()
    assert r"\approx" in variance.to_latex()
    assert str(variance[0].numerator) in variance.to_latex(style="fraction")
    assert F(variance.to_csv().splitlines()[1].split(",")[1]) == variance[0]


def test_names_stay_text(results):
    assert all(html.escape(name) in results["bias"]._repr_html_() for name in samples.NAMES)
    names = ["=1+1", "+A", "-B", "@C", " =D", "\tE", "F\r=G"]
    rows = list(
        csv.reader(
            io.StringIO(ea.period_covariance(dict.fromkeys(names, 1), beta=1).to_csv(), newline="")
        )
    )
    assert (
        rows[0][1:] == [row[0] for row in rows[1:]] == [*("'" + x for x in names[:-1]), names[-1]]
    )
    with pytest.raises(ea.InputError, match="label"):
        results["bias"].to_latex(label="x}\\input{y")


def test_ties_are_marked_in_every_format(results):
    tied = results["allocation"]
    assert "^{*}" in tied.to_latex()
    assert "<sup>*</sup>" in tied._repr_html_()
    assert list(tied.to_pandas()["tie"]) == [True] * 3
    assert tied.to_csv().splitlines()[0].endswith(",tie")


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")),
    reason="needs pdflatex and pdftotext",
)
def test_pdflatex_sets_every_table_within_the_margins(results, tmp_path):
    m, j = sympy.symbols("m j")
    parts = [x.to_latex(label=f"tab:{n}") for n, x in enumerate(results.values())]
    parts += [
        results["covariance"].to_latex(style=style, caption=samples.NAMES[1])
        for style in ("decimal", "both")
    ]
    parts += [ea.period_covariance(ea.load_election("de-bundestag-2025"), "danish").to_latex()]
    parts += [ea.symbolic.ranked_variance(m, j, beta=sympy.Symbol("beta")).to_latex()]
    parts += [
        ea.symbolic.ranked_moment(m, j, 4, beta=sympy.Symbol("beta"), central=True).to_latex()
    ]
    parts += [ea.symbolic.quota_violation_integral().to_latex()]
    parts += [ea.symbolic.divergence_mean(m, ea.functionals.adams, "adams").to_latex()]
    parts += [ea.verify("11.4").to_latex(), ea.verify("Appendix A").to_latex()]
    preamble = r"\documentclass{article}\usepackage{amsmath,booktabs,longtable}\begin{document}"
    body = "\n\\clearpage\n".join(parts)
    (tmp_path / "all.tex").write_text(f"{preamble}\n{body}\n\\end{{document}}", "utf-8")
    for _ in range(2):
        command = [
            "pdflatex",
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-no-shell-escape",
            "all.tex",
        ]
        log = subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, errors="replace"
        )
        assert log.returncode == 0, log.stdout[-2000:]
    assert [line for line in log.stdout.splitlines() if "Overfull" in line] == []
    text = subprocess.check_output(["pdftotext", "all.pdf", "-"], cwd=tmp_path, text=True)
    assert "[A] & 5%" in text
    assert "*$\\input{x}$" in text
