import ast
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

import exactapp as ea

LAYERS = [
    {"_errors", "_input"},
    {"_results"},
    {"methods"},
    {"_allocation", "functionals"},
    {"_sweep"},
    {"_houses", "periodicity", "_limits", "_ranked", "_districts"},
    {"symbolic", "_asymptotic", "_comparisons"},
    {"_files", "plots"},
    {"_verification"},
    {"_cli", "_moved", "results", "typing", "__main__", "__init__"},
]
ROOT = Path(ea.__file__).parent


def test_the_import_and_the_defining_call_load_only_gmpy2():
    code = "import sys, exactapp as e; e.period_bias((.4, .4, .2), gamma=1); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "gmpy2" in loaded
    assert not loaded & {"sympy", "mpmath", "numpy", "numba", "pandas", "matplotlib"}


def test_a_small_period_compiles_nothing():
    code = "import sys, exactapp as e; e.period_bias((9, 5, 3, 1), gamma=1); print(*sys.modules)"
    assert "numba" not in subprocess.check_output([sys.executable, "-c", code], text=True).split()


def test_each_layer_imports_only_from_those_above():
    level = {name: n for n, layer in enumerate(LAYERS) for name in layer}
    for path in ROOT.rglob("*.py"):
        parts = path.relative_to(ROOT).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                for target in [node.module] if node.module else [x.name for x in node.names]:
                    assert level[target.split(".")[0]] <= level[parts[0]], (path, target)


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
