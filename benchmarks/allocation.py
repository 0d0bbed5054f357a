"""One house size, beside other libraries."""

from collections.abc import Callable
from typing import Any

import apportionment.methods
import pandas as pd
import voting.apportionment
from harness import RNG, best, duration, elections, main, report, timed

import exactapp as ea


def one_house() -> None:
    ours, vast, fractions, floats = best(
        [
            lambda v: ea.apportion(v, 598, method="sainte-lague").seats,
            lambda v: ea.apportion(v, 10**18, method="sainte-lague").seats,
            lambda v: apportionment.methods.compute("saintelague", v, 598),
            lambda v: voting.apportionment.sainte_lague(v, 598),
        ],
        elections(500),
        15,
    )
    name = "Sainte-Laguë, 598 seats"
    report(
        name,
        f"{duration(ours)}; {fractions / ours:.0f}x as fast as `apportionment`",
        "5x",
        fractions >= 5 * ours,
    )
    report(name, f"{ours / floats:.2f}x the time of `voting`", "at most 2x", ours <= 2 * floats)
    report(
        "The same, 10^18 seats",
        f"{vast / ours:.2f}x the time for 598",
        "at most 3x",
        vast <= 3 * ours,
    )
    crowds = [[RNG.randrange(1, 10**6) for _ in range(1000)] for _ in range(20)]
    timed(
        "Sainte-Laguë, 1,000 parties, 5,000 seats",
        lambda v: ea.apportion(v, 5000, "webster").expected,
        crowds,
        3,
    )
    timed(
        "A tie of 1,000 parties for 500 seats",
        lambda v: ea.apportion(v, 500, "webster").count,
        [[1] * 1000],
        3,
    )


def margins_and_sequential() -> None:
    states = [dict(ea.load_election("us-house-2020"))]
    for method in ("huntington-hill", "hamilton", "balinski-young"):
        timed(
            f"`vote_margins`, US House, {method}",
            lambda v, method=method: ea.vote_margins(v, 435, method),
            states,
            3,
        )
    for seats, words in ((435, "435"), (10**18, "10^18")):
        timed(
            f"Balinski-Young, 50 states, {words} seats",
            lambda v, seats=seats: ea.apportion(v, seats, "balinski-young").seats,
            states,
            5,
        )


def thresholds() -> None:
    plain, with_threshold = best(
        [
            lambda v: ea.apportion(v, 598, "sainte-lague").seats,
            lambda v: ea.apportion(v, 598, "sainte-lague", threshold="5%").seats,
        ],
        elections(500),
        15,
    )
    report(
        'Sainte-Laguë, 598 seats, `threshold="5%"`',
        f"{with_threshold / plain:.2f}x the time without a threshold",
        "at most 3x",
        with_threshold <= 3 * plain,
    )


def panel() -> None:
    rows = []
    for election in range(1000):
        votes = {f"P{k}": RNG.randrange(10**4, 10**7) for k in range(10)}
        seats = ea.apportion(votes, 200, "dhondt", ties="first").seats
        rows += [(election, name, votes[name], seats[name]) for name in votes]
    frame = pd.DataFrame(rows, columns=["election", "party", "votes", "seats"]).set_index("party")

    def measured(ask: Callable[[Any], object]) -> Callable[[pd.DataFrame], object]:
        return lambda x: [ask(ea.observed(g.votes, g.seats)) for _, g in x.groupby("election")]

    indices, everything = best(
        [
            measured(lambda held: (held.excess, dict(held.indices))),
            measured(lambda x: (x.excess, dict(x.indices), x.betas, x.gammas, x.methods)),
        ],
        [frame],
        3,
    )
    name = "`observed` by `groupby`, 1,000 elections of ten parties"
    report(f"{name}: excess and indices", duration(indices), "about 1 s", indices <= 1.5)
    report("The same, with β, γ and the named methods", duration(everything))


def levelling() -> None:
    votes = dict(ea.load_election("de-bundestag-2025"))
    for method in ("sainte-lague", "hamilton"):
        timed(
            f'`overhang="level"` to a house of over 10^18, {method}',
            lambda v, method=method: ea.apportion(
                v, 630, method, won={0: 10**18}, overhang="level"
            ),
            [votes],
            3,
        )


PARTS = (one_house, thresholds, margins_and_sequential, panel, levelling)

if __name__ == "__main__":
    main(*PARTS)
