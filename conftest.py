import pytest

import exactapp


@pytest.fixture(autouse=True)
def _examples_see_ea(doctest_namespace):
    """Examples in docstrings and docs assume ``import exactapp as ea``."""
    doctest_namespace["ea"] = exactapp
