"""Packs boxes into containers, with gaps and balance, and minimises nonsmooth functions by Shor's r-algorithm."""

from ._conditions import Conditions
from ._keep import keep
from ._library import Error, InputError, version
from ._minimize import minimize
from ._nonsmooth import InfeasibleError, Minimum, MultistartMinimum, check_subgradient, multistart, ralg
from ._result import Result, StartReport, read_result
from ._solve import arrange, solve

__all__ = [
    "Conditions",
    "Error",
    "InfeasibleError",
    "InputError",
    "Minimum",
    "MultistartMinimum",
    "Result",
    "StartReport",
    "arrange",
    "check_subgradient",
    "keep",
    "minimize",
    "multistart",
    "ralg",
    "read_result",
    "solve",
]
__version__ = version()
