"""Names that the pattern of the prefixes leads people to try, and the call that does each job."""

from __future__ import annotations

from collections.abc import Iterable

from ._errors import nearest

INSTEAD = {
    "house_cdf": "house_distribution(votes, seats, party, ...).cdf(x)",
    "house_quantile": "house_distribution(votes, seats, party, ...).quantile(q)",
    "period_quantile": "period_distribution(p, party, ...).quantile(q)",
    "limit_cdf": "limit_distribution(p, party, ...).cdf(x)",
    "limit_pdf": "limit_distribution(p, party, ...).pdf(x)",
    "limit_quantile": "limit_distribution(p, party, ...).quantile(q)",
    "limit_stable": "ranked_stable(m, ...)",
    "ranked_cdf": "ranked_distribution(m, rank, ...).cdf(x)",
    "ranked_pdf": "ranked_distribution(m, rank, ...).pdf(x)",
    "ranked_quantile": "ranked_distribution(m, rank, ...).quantile(q)",
    "ranked_mean": "ranked_bias(m, ...) for the mean excess, or symbolic.divergence_mean(m, ...)",
    "ranked_normal": "ranked_stable(m, ...), as this limit is not normal for random shares",
    "ranked_alliance": "limit_alliance(p, members, ...), which takes given shares",
    "asymptotic_covariance": "limit_covariance(p, ...), or period_covariance(p, ...)",
    "asymptotic_distribution": "limit_distribution(p, ...), or period_distribution(p, ...)",
    "asymptotic_variance": "limit_variance(p, ...), or period_variance(p, ...)",
    **{
        quantity: f"house_{quantity}(...), period_{quantity}(...) or limit_{quantity}(...)"
        for quantity in ("bias", "variance", "covariance", "distribution", "quota_violation")
    },
    **{
        index: f'observed(votes, seats).indices["{index}"]'
        for index in ("gallagher", "loosemore_hanby", "rae")
    },
    **dict.fromkeys(("indices", "disproportionality"), "observed(votes, seats).indices"),
    **{
        method: f'apportion(votes, seats, "{method.replace("_", "-")}")'
        for method in ("dhondt", "sainte_lague", "webster", "hamilton", "droop", "huntington_hill")
    },
    "allocate": "apportion(votes, seats, ...)",
    "biproportional": "apportion_biproportional(votes, seats, ...)",
    "malapportionment": 'apportion_districts(votes, seats, ...).indices["malapportionment"]',
    "read_csv": "read_votes(path)",
    "read_excel": "read_votes(path)",
    "save": "result.save(path)",
}


def advice(name: str, public: Iterable[str]) -> str:
    """A sentence for a name that the package does not have, or nothing."""
    if name in INSTEAD:
        return f" Use {INSTEAD[name]}."
    return "" if name.startswith("_") else nearest(name, public)
