from fractions import Fraction as F

import numpy
import pandas
import pytest

import exactapp as ea

LAW = ea.period_distribution((2, 1), 0, beta=1)  # -1/3, 0, 1/3, 2/3 with 1/6, 1/3, 1/3, 1/6


def test_each_point_gets_its_exact_value_in_the_shape_that_came_in():
    assert LAW.cdf([-1, "-1/3", F(1, 2)]) == (0, F(1, 6), F(5, 6))
    assert LAW.cdf(x=range(2)) == (F(1, 2), 1)
    assert LAW.quantile((0, "1/2", 1)) == (F(-1, 3), 0, F(2, 3))
    grid = LAW.cdf(numpy.linspace(-0.5, 1, 4).reshape(2, 2))
    assert grid.tolist() == [[0, F(1, 2)], [F(5, 6), 1]]
    assert LAW.cdf(pandas.Series({"a": 0, "b": 1})).to_dict() == {"a": F(1, 2), "b": 1}
    assert LAW.cdf([]) == ()


def test_one_point_gives_one_value():
    assert {LAW.cdf(x) for x in (0, "0", numpy.float64(0), numpy.array(0))} == {F(1, 2)}


@pytest.mark.parametrize("points", [[0, None], [[0]], numpy.array([0, numpy.nan]), b"0", {0}])
def test_a_bad_point_is_refused(points):
    with pytest.raises(ea.InputError):
        LAW.cdf(points)


def test_too_many_points_are_refused():
    with pytest.raises(ea.TooLargeError):
        LAW.cdf(range(10**30))
