"""How a numerical method says that it falls short."""

import warnings


class AccuracyError(ArithmeticError):
    """A numerical method cannot reach its stated accuracy, so it gives no number."""

    @classmethod
    def about(cls, what: str) -> "AccuracyError":
        """The error for ``what``, a phrase such as "the law of the wait this far out"."""
        return cls(f"Cannot compute {what} accurately. Estimate it with qtheory.simulate(model).")


class AccuracyWarning(UserWarning):
    """A number is given, but with fewer correct digits than usual."""


def require_ordinary_unit(mean_time: float) -> None:
    """Refuse times whose squares and cubes lie outside the range of floats."""
    if not 1e-100 < mean_time < 1e100:
        raise AccuracyError(
            f"Cannot compute this accurately with times of about {mean_time:.0e}. "
            "Choose a unit of time that brings them nearer to 1."
        )


def warn_inaccurate(reason: str) -> None:
    """Say that the number about to be returned may be off by more than one part in a million."""
    warnings.warn(f"Fewer than six digits may be right: {reason}.", AccuracyWarning, stacklevel=2)
