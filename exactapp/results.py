"""The classes of the results, for annotations and ``isinstance``. The calls make them."""

from ._allocation.alliance import AllianceAllocation
from ._allocation.bounds import ExcessBounds
from ._allocation.result import Allocation
from ._files.elections import Election
from ._files.votes import Votes
from ._houses.excess import ExcessTable
from ._houses.running import RunningMean
from ._limits.estimates import NormalApproximation, SampledLaw
from ._limits.joint import JointLaw
from ._limits.piecewise import PiecewiseLaw
from ._ranked.simulation import Simulation
from ._results.approximation import Approximation
from ._results.gain import AllianceGain
from ._results.laws import DiscreteLaw, JointDiscreteLaw
from ._results.table import Result, Table
from ._results.values import PartyMatrix, PartyValues, QuotaViolation
from ._verification import Verification
from .periodicity._steps import BiasSteps

__all__ = [
    "AllianceAllocation",
    "AllianceGain",
    "Allocation",
    "Approximation",
    "BiasSteps",
    "DiscreteLaw",
    "Election",
    "ExcessBounds",
    "ExcessTable",
    "JointDiscreteLaw",
    "JointLaw",
    "NormalApproximation",
    "PartyMatrix",
    "PartyValues",
    "PiecewiseLaw",
    "QuotaViolation",
    "Result",
    "RunningMean",
    "SampledLaw",
    "Simulation",
    "Table",
    "Verification",
    "Votes",
]
