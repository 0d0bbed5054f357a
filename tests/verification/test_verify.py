import pytest

import exactapp as ea
from exactapp._cli import main
from exactapp._limits import joint
from exactapp.periodicity import _hexagon

LAST_STATEMENT = {"2": 1, "3": 18, "4": 1, "5": 1, "6": 7, "7": 3, "8": 5, "9": 5, "10": 5, "11": 6}
LAST_STATEMENT |= {"A": 19, "B": 3, "C": 1, "D": 1}


def test_the_whole_paper():
    report = ea.verify()
    assert report.disagreements == ()
    numbers = {row.statement.split()[-1] for row in report}
    assert numbers >= {f"{s}.{n + 1}" for s, last in LAST_STATEMENT.items() for n in range(last)}
    misprints = {row.statement for row in report if row.status == "misprint"}
    assert misprints >= {"Theorem 10.5", "Example 11.4", "Problem 8.5", "Appendix A"}


@pytest.mark.parametrize(
    ("module", "name", "broken", "statement"),
    [
        (joint, "centre", lambda family, m, p: family.parameter * (m * p - 1), "Theorem 3.4"),
        (joint, "weight", lambda family, m, p: p / 2, "Example 7.3"),
        (_hexagon, "bias", lambda cycle: [0, 0, 0], "Problem 11.5"),
        (ea, "ranked_bias", lambda *_: 1 / 0, "Example 6.6"),
    ],
)
def test_a_broken_formula_is_caught(module, name, broken, statement, monkeypatch):
    assert ea.verify(statement).ok
    monkeypatch.setattr(module, name, broken)
    assert not ea.verify(statement).ok


def test_the_command_exits_non_zero_on_a_disagreement(monkeypatch, capsys):
    verify = ea.verify
    monkeypatch.setattr(ea, "verify", lambda: verify("6.6"))
    assert main(["verify"]) == 0
    monkeypatch.setattr(ea, "ranked_bias", lambda *_: (0, 0, 0))
    assert main(["verify"]) == 1
    assert "Example 6.6" in capsys.readouterr().err
