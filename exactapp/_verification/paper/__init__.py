"""The paper's claims, with a module for each part of it."""

from __future__ import annotations

from ..._errors import InputError, nearest, shown
from ..claims import Claim
from .alliances import CLAIMS as ALLIANCES
from .divergences import CLAIMS as DIVERGENCES
from .divisor_methods import CLAIMS as DIVISOR_METHODS
from .generic_shares import CLAIMS as GENERIC_SHARES
from .quota_methods import CLAIMS as QUOTA_METHODS
from .quota_violation import CLAIMS as QUOTA_VIOLATION
from .random_shares import CLAIMS as RANDOM_SHARES
from .random_shares import ORDER_STATISTICS
from .rational_shares import CLAIMS as RATIONAL_SHARES

CLAIMS = [
    *GENERIC_SHARES,
    *RANDOM_SHARES,
    *QUOTA_VIOLATION,
    *ALLIANCES,
    *DIVERGENCES,
    *RATIONAL_SHARES,
    *DIVISOR_METHODS,
    *QUOTA_METHODS,
    *ORDER_STATISTICS,
]


def chosen(statement: str | None) -> list[Claim]:
    """The claims of one statement, or all of them, in the order of the paper."""
    if statement is None:
        return CLAIMS
    wanted = shown(statement) if not isinstance(statement, str) else statement
    names = ((claim, claim.statement.casefold()) for claim in CLAIMS)
    found = [claim for claim, name in names if wanted.casefold() in (name, name.split()[-1])]
    if not found:
        hint = nearest(wanted, (claim.statement for claim in CLAIMS))
        raise InputError(
            f'the paper has no statement {shown(statement)}.{hint} Write it like "Theorem 3.4"'
        )
    return found
