import json
import subprocess
import sys

import pytest

from exactapp._cli import main


@pytest.mark.parametrize(
    ("command", "column"),
    [
        ("bias 2/5 2/5 1/5 --gamma 1", ["1/30", "1/30", "-1/15"]),
        ("bias A=2 B=2 C=1 --gamma -1 --limit", ["1/30", "1/30", "-1/15"]),
        ("bias 2 1 --beta -1/2", ["-1/3", "1/3"]),
        ("compare 2 2 1 --method dhondt --gamma 1", ["1/30", "1/30", "-1/15"]),
        ("compare 53 24 23 --seats 7 --method dhondt", [4, 2, 1]),
        (
            "apportion 60 36 4 --seats 10 --method hare --threshold 5% --max-seats 5",
            ["-5/4", "5/4", "0"],
        ),
        ("apportion us-1990-montana-washington-dean --seats 10 --method dean", None),
    ],
)
def test_commands(command, column, capsys):
    assert main([*command.split(), "--format", "json"]) == 0
    rows = json.loads(capsys.readouterr().out)["rows"]
    assert [row[-1] for row in rows] == column if column else [row[2] for row in rows] == [2, 8]


def test_a_file(tmp_path, capsys):
    (path := tmp_path / "votes.csv").write_text(
        "Year;Party;%\n1;A;39,8\n1;B;39,8\n1;C;19,9\n1;Total;99,5\n2;A;1\n"
    )
    assert main(["bias", str(path), "--where", "Year=1", "--gamma", "1", "--format", "csv"]) == 0
    out, err = capsys.readouterr()
    assert out.splitlines()[1:] == ["A,1/30", "B,1/30", "C,-1/15"]
    assert "--keep 5" in err


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("", "required"),
        ("bias 1 2", "exactly one of --method"),
        ("bias 1 -2 --beta 1", "negative"),
        ("bias 1 x --beta 1", "not a number"),
        ("bias A=1 A=2 --beta 1", "own name"),
        ("bias missing.csv --beta 1", "cannot read"),
        ("bias 1 2 --beta 1 --votes 1", "for reading a file"),
        ("bias 1000 5 3 1 7 --gamma 1 --budget 1", "--budget"),
        ("apportion 1 2 --method dhondt", "--seats"),
        ("apportion 1 2 --seats 3 --method dhont", "dhondt"),
    ],
)
def test_an_error_is_one_line(command, message, capsys):
    assert main(command.split()) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


def test_as_a_program():
    command = [
        sys.executable,
        "-m",
        "exactapp",
        "bias",
        "2/5",
        "2/5",
        "1/5",
        "--gamma",
        "1",
        "--format",
        "latex",
    ]
    assert rb"$-\frac{1}{15}$" in subprocess.check_output(command)
