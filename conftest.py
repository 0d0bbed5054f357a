import os
import sys

import pytest

import exactapp

os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture(autouse=True)
def _examples_see_ea(doctest_namespace):
    """Examples in docstrings and docs assume ``import exactapp as ea``."""
    doctest_namespace["ea"] = exactapp
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
