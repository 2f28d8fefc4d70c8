"""The distributions of service and inter-arrival times that a model is given.

>>> service = Gamma(mean=24, sd=12)
>>> service.scv(), round(service.sf(60), 4)
(0.25, 0.0103)
"""

from qtheory.distributions.accuracy import AccuracyError, AccuracyWarning
from qtheory.distributions.adapters import as_time_law
from qtheory.distributions.bounded import TruncatedNormal, Uniform
from qtheory.distributions.discrete import Deterministic, Empirical
from qtheory.distributions.gamma import Erlang, Exponential, Gamma, HyperExponential
from qtheory.distributions.heavy import LogNormal, Pareto, Weibull
from qtheory.distributions.moments import Moments
from qtheory.distributions.time_law import TimeLaw

__all__ = [
    "AccuracyError",
    "AccuracyWarning",
    "Deterministic",
    "Empirical",
    "Erlang",
    "Exponential",
    "Gamma",
    "HyperExponential",
    "LogNormal",
    "Moments",
    "Pareto",
    "TimeLaw",
    "TruncatedNormal",
    "Uniform",
    "Weibull",
    "as_time_law",
]
