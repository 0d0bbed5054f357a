"""Every continuous or estimated law takes many points at once."""

import numpy as np
import pytest

import exactapp as ea
from exactapp import functionals as f

LAWS = {
    "party": lambda: ea.limit_distribution((5, 3, 2), 0, "dhondt"),
    "maximum": lambda: ea.limit_distribution((5, 3, 2), f.max_excess, "dhondt"),
    "sampled": lambda: ea.limit_distribution((5, 3, 2), 0, "dhondt", samples=100),
    "normal": lambda: ea.limit_normal((5, 3, 2), f.jefferson, "dhondt"),
    "ranked": lambda: ea.ranked_distribution(3, 1, "dhondt"),
    "stable": lambda: ea.ranked_stable(3, "dhondt"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", LAWS)
def test_arrays_give_the_value_at_each_point(name):
    law, points = LAWS[name](), np.array([[0.1, 0.25], [0.5, 0.75]])
    for call in filter(None, (getattr(law, x, None) for x in ("cdf", "pdf", "quantile"))):
        assert call(points).tolist() == [[call(x) for x in row] for row in points.tolist()]
        assert call(["1/2", 0.25]) == (call("1/2"), call("1/4"))


@pytest.mark.parametrize("name", ["party", "maximum", "ranked"])
def test_an_array_is_no_option(name):
    with pytest.raises(ea.InputError, match="central must be True or False"):
        LAWS[name]().moment(2, central=np.ones(2))
