import pytest
import samples
from matplotlib.figure import Figure

import exactapp as ea
from exactapp import plots


@pytest.fixture
def ax():
    axes = Figure().subplots()
    yield axes
    axes.figure.draw_without_rendering()  # fails if a name is read as mathematics


def test_excess(ax):
    assert plots.excess(samples.VOTES, gamma=1, ax=ax) is ax
    assert list(ax.lines[6].get_ydata()) == pytest.approx([-1 / 5, -2 / 5, 2 / 5, -2 / 15, 0])
    assert list(ax.lines[7].get_xdata()) == [4]


@pytest.mark.parametrize("votes", [samples.VOTES, (1009, 613, 281)])
def test_the_bars_of_a_law_have_area_one(votes, ax):
    plots.law(votes, 1, "dhondt", ax=ax)
    assert sum(bar.get_width() * bar.get_height() for bar in ax.patches) == pytest.approx(1)


def test_bias_by_size(ax):
    plots.bias_by_size(samples.VOTES, "droop", ax=ax)
    assert list(ax.lines[1].get_xydata()[2]) == pytest.approx([1 / 5, -1 / 15])


def test_bias_by_parameter(ax):
    plots.bias_by_parameter((3, 1), ax=ax)
    assert ax.collections[0].get_segments()[1].tolist() == [[0, -1 / 8], [1 / 2, -1 / 8]]


def test_running_mean(ax):
    plots.running_mean(samples.VOTES, 100, "droop", ax=ax)
    assert list(ax.lines[2].get_xydata()[-1]) == pytest.approx([100, -1 / 15])


def test_ternary(ax):
    plots.ternary(5, "droop", ax=ax)
    assert list(ax.collections[0].get_array()[:2]) == pytest.approx([-1 / 30, 1 / 15])
    with pytest.raises(ea.TooLargeError):
        plots.ternary(10**6, "droop")
