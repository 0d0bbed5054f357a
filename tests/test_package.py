import inspect
import subprocess
import sys

import pytest

import exactapp as ea


def test_the_import_and_the_defining_call_load_only_gmpy2():
    code = "import sys, exactapp as e; e.period_bias((.4, .4, .2), gamma=1); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "gmpy2" in loaded
    assert not loaded & {"sympy", "mpmath", "numpy", "numba", "pandas", "matplotlib"}


def test_a_small_period_compiles_nothing():
    code = "import sys, exactapp as e; e.period_bias((9, 5, 3, 1), gamma=1); print(*sys.modules)"
    assert "numba" not in subprocess.check_output([sys.executable, "-c", code], text=True).split()


@pytest.mark.parametrize(
    "module", [ea, ea.methods, ea.symbolic, ea.plots], ids=lambda x: x.__name__
)
def test_every_public_call_has_an_example(module):
    calls = [x for name in module.__all__ if callable(x := getattr(module, name))]
    assert calls
    assert [x for x in calls if ">>>" not in inspect.getdoc(x)] == []


def test_a_missing_extra_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ea.UnavailableError, match="pip install pandas"):
        ea.shares([1, 2]).to_pandas()
