import io
import sys
import time

import pytest

import exactapp as ea
from exactapp import _progress as progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def at_once(monkeypatch):
    monkeypatch.setattr(progress, "SHOW_AFTER", 0)
    monkeypatch.setattr(progress, "_REFRESH", 0.001)


def wait_for(text, stream):
    for _ in range(5000):
        if text in stream.getvalue():
            return
        time.sleep(0.002)
    raise AssertionError(f"{text!r} was never shown")


def test_a_terminal_shows_one_long_step_then_the_share_done_and_is_wiped(at_once, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress.Progress(4) as work:
        wait_for("working for", terminal)
        work.advance(3)
        wait_for("75%", terminal)
    assert terminal.getvalue().split("\r")[-2].isspace()


def test_quick_work_shows_nothing(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(progress, "SHOW_AFTER", 3600)
    assert list(progress.tracked(range(3), 3)) == [0, 1, 2]
    assert terminal.getvalue() == ""


def test_a_call_shows_the_share_done_of_the_work_within_it(at_once, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress.Progress(), progress.Progress(5) as inner, progress.Progress(2) as innermost:
        inner.advance()
        innermost.advance()
        wait_for("20%", terminal)


def test_work_that_an_error_left_suspended_is_not_shown_for_ever(at_once, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress.Progress():
        suspended = progress.tracked(range(3), 3)
        next(suspended)
        wait_for("working for", terminal)
    written = terminal.getvalue()
    time.sleep(0.05)
    assert terminal.getvalue() == written


@pytest.mark.slow
def test_a_notebook_shows_it_in_the_running_cell_and_leaves_nothing():
    from nbclient import NotebookClient
    from nbformat.v4 import new_code_cell, new_notebook

    start = "import time; from exactapp import _progress as p; p.SHOW_AFTER = 0"
    wait = "with p.Progress():\n    while not p._clock._shown: time.sleep(0.01)"
    notebook = new_notebook(cells=list(map(new_code_cell, [start, wait, wait])))
    NotebookClient(notebook, timeout=120).execute()
    for cell in notebook.cells[1:]:
        assert [output.data for output in cell.outputs] == [{"text/html": "", "text/plain": ""}]


def test_a_pipe_gets_nothing(at_once, monkeypatch):
    monkeypatch.setattr(sys, "stderr", pipe := io.StringIO())
    with progress.Progress(2):
        time.sleep(0.05)
    assert pipe.getvalue() == ""


def test_work_goes_on_without_standard_error(at_once, monkeypatch):
    expected = ea.period_bias((9, 5, 3, 1), "droop")
    monkeypatch.setattr(sys, "stderr", None)
    assert ea.period_bias((9, 5, 3, 1), "droop") == expected
