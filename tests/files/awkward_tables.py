"""Seeded tables with one column of votes, as people type them, with options that 0.1.0 had."""

import csv
import io
import random
from fractions import Fraction

NAMES = [
    "SPD",
    "FREIE WÄHLER",
    "Komitet Wyborczy Wyborców Mniejszość Niemiecka",
    "Non-inscrits",
    "SPOLU",
    "Razem",
    "Somme",
    "Escaños en Blanco",
    "Mont-Blanc",
    "Presidential Majority",
    "Others",
    "Write-ins",
    "99 % hlas",
    "5 Stelle",
    "+Plus",
    "None of the above",
    "Kopā Latvijai",
    "Ensemble",
    "EU",
    "EA",
    "New Mexico",
    "District of Columbia",
    "Independents",
    "Labour, Co-op",
    "Voters' League",
    "National",
    "State Party",
    "Die PARTEI",
    "1/2 Way",
    "Yes",
    "No",
    "Change UK",
    "Région Sud",
    "The Union of Farmers and Workers of the Northern Coast",
    "'t Zand",
    "Лига",
    "自由",
    "Sumar",
    "Age Pension Party",
]
EXTRAS = {
    "Seats": lambda rng: rng.randint(0, 30),
    "%": lambda rng: f"{rng.randint(1, 400) / 10}",
    "Leader": lambda rng: rng.choice(["A. Smith", "B. Jones", "C. Wu"]),
    "Note": lambda rng: rng.choice(["", "", "", "new", "provisional count"]),
    "Term": lambda rng: rng.choice(["2019/20", "3/2021"]),
    "Region": lambda rng: rng.choice(["North", "South"]),
}


def table(seed):
    """The text, the options, and the right reading."""
    rng = random.Random(seed)
    scale, places = rng.choice([5, 30, 1000, 10**5, 10**7]), rng.choice([0, 0, 0, 1, 2])
    unit = rng.choice([1, 1, 1, 10, 1000]) if not places else Fraction(1, 10**places)
    names = rng.sample(NAMES, rng.randint(2, rng.choice([4, 8, 25])))
    counts = [int(scale * rng.lognormvariate(0, 1.2)) * unit for _ in names]
    if rng.random() < 0.4:
        counts.sort(reverse=True)
    right, options = dict(zip(names, counts)), {}
    group, point = rng.choice([("", "."), ("", "."), (",", "."), (".", ","), (" ", ",")])
    if group and rng.random() < 0.6:
        options["decimal"] = point
    extras = rng.sample(sorted(EXTRAS), rng.choice([0, 0, 1, 2]))

    def row(name, count):
        figure = f"{float(count):,.{places}f}".translate({44: group, 46: point})
        return [name, figure, *(EXTRAS[x](rng) for x in extras)]

    rows = [row(*pair) for pair in right.items()]
    header = [*rng.choice([("Party", "Votes"), ("Name", "N"), ("Land", "Einwohner")]), *extras]
    kind = rng.choice(
        ["plain", "plain", "total", "skip_total", "skip_party", "empty", "tally", "years", "halves"]
    )
    if kind in ("total", "skip_total"):
        name = rng.choice(["Total", "Country", "All", "Valid votes", "Total votes cast"])
        rows.insert(rng.choice([0, len(rows)]), row(name, sum(counts)))
        options.update({"skip": name} if kind == "skip_total" else {})
    elif kind == "skip_party" and len(names) > 2:
        options["skip"] = [rng.choice(names)]
        del right[options["skip"][0]]
    elif kind == "empty":
        rows.insert(
            rng.randint(0, len(rows)), ["Absent", rng.choice(["", "-"]), *[""] * len(extras)]
        )
        options["empty"] = rng.choice(["zero", "skip"])
        right.update({"Absent": 0} if options["empty"] == "zero" else {})
    elif kind == "tally":
        rows.append(row("Invalid", rng.randint(1, scale) * unit))
        options["skip"] = ["Invalid"]
    elif kind in ("years", "halves"):
        more = [int(scale * rng.random()) * unit for _ in names]
        labels = (2021, 2025) if kind == "years" else ("East", "West")
        rows = [[*x, labels[0]] for x in rows] + [[*row(*x), labels[1]] for x in zip(names, more)]
        header.append("Year" if kind == "years" else rng.choice(["County", "Part"]))
        if kind == "years":
            options["where"] = {len(header) - 1: 2021}
        else:
            options["repeated"] = "sum"
            right = {name: a + b for name, a, b in zip(names, counts, more)}
    has_header = rng.random() < 0.85
    for at, option in enumerate(("name", "votes")):
        if rng.random() < (0.7 if extras else 0.2):
            options[option] = header[at] if has_header and rng.random() < 0.5 else at
    title = rng.choice([[], [], [["Results"]], [["Election", 2020], []], [["Results", ""], []]])
    notes = rng.choice(
        [[], [], [[], ["Source: the office"]], [["* provisional"]], [[], ["Counted by hand"]]]
    )
    out = io.StringIO()
    csv.writer(out, delimiter=rng.choice(",;\t")).writerows(
        title + [header] * has_header + rows + notes
    )
    return out.getvalue(), options, right
