import inspect
import random
import sys
import warnings

import gmpy2
import numpy as np
import pandas as pd
import pytest
from sympy.core.sympify import converter
from sympy.parsing import sympy_parser

import exactapp as ea

VOTES = (5, 3, 2, 1)
CALLS = [
    (ea.period, {"p": VOTES}),
    (ea.period_bias, {"p": VOTES, "gamma": 1}),
    (ea.period_covariance, {"p": VOTES, "beta": 1}),
    (ea.period_cdf, {"p": VOTES, "of": 0, "x": 0, "method": "droop"}),
    (ea.period_quota_violation, {"p": VOTES, "beta": 1}),
    (ea.period_mean, {"p": VOTES, "of": 0, "beta": 1}),
    (ea.period_distribution, {"p": VOTES, "of": 0, "beta": 1}),
    (ea.period_bias_steps, {"p": VOTES}),
    (ea.period_search, {"m": 3, "max_period": 5, "quantity": ea.period}),
]


@pytest.mark.parametrize(("call", "given"), CALLS, ids=lambda x: getattr(x, "__name__", ""))
def test_arrays_and_code_are_refused_in_every_argument(call, given, monkeypatch):
    monkeypatch.setattr(sympy_parser, "parse_expr", lambda *_, **__: pytest.fail("evaluated"))
    for name in inspect.signature(call).parameters:
        for odd in (np.array(5), np.array([1, 2]), np.eye(2), "sqrt(2)", "print(1)"):
            values = [[odd, 1, 2], np.array(5)] if name == "p" else [odd]
            for value in values:
                with pytest.raises(ea.InputError):
                    call(**{**given, name: value})


def test_a_count_changes_no_global_state():
    def state():
        tables = (sys.meta_path, warnings.filters, converter)
        return [x.copy() for x in tables], random.getstate(), repr(gmpy2.get_context())

    before = state()
    ea.period_cdf((285484411907, 374357206645, 183013994741, 146635879128), 0, 0.25, "droop")
    assert state() == before


def test_a_missing_value_is_no_budget():
    with pytest.raises(ea.InputError, match="budget"):
        ea.period_bias([5, 3, 2], "dhondt", budget=pd.NA)
