"""One house size, beside other libraries."""

import apportionment.methods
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


PARTS = (one_house, margins_and_sequential)

if __name__ == "__main__":
    main(*PARTS)
