import os
import subprocess
import sys

import pytest


@pytest.mark.parametrize("imports", ["sympy, exactapp as ea", "exactapp as ea, sympy"])
def test_results_stay_exact_when_sympy_does_not_use_gmpy2(imports):
    code = (
        f"import {imports}; root = sympy.sqrt(2); "
        "print(ea.period_bias((2, 2, 1), gamma=1)[0] * root, "
        "ea.limit_bias((root - 1, 2 - root), beta=1)[0], sep=';')"
    )
    environment = os.environ | {"SYMPY_GROUND_TYPES": "python"}
    printed = subprocess.check_output([sys.executable, "-c", code], text=True, env=environment)
    assert printed.strip() == "sqrt(2)/30;-3/2 + sqrt(2)"
