"""What several chapters' exercises compute."""

from qtheory import MG1, Moments


def pk_wait(rate: float, mean: float, sd: float) -> float:
    """The mean wait in M/G/1, for services with this mean and standard deviation."""
    return float(MG1(arrival_rate=rate, service=Moments(mean=mean, sd=sd)).Wq)
