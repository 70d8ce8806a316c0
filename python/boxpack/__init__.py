"""Packs boxes into containers, with gaps and balance, and minimises nonsmooth functions by Shor's r-algorithm."""

from ._library import Error, InputError, version
from ._nonsmooth import Minimum, MultistartMinimum, minimize, multistart, ralg
from ._result import Result, StartReport, read_result
from ._solve import arrange, solve

__all__ = [
    "Error",
    "InputError",
    "Minimum",
    "MultistartMinimum",
    "Result",
    "StartReport",
    "arrange",
    "minimize",
    "multistart",
    "ralg",
    "read_result",
    "solve",
]
__version__ = version()
