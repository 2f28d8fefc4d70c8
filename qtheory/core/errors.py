"""The package's own exceptions."""


class UnstableQueueError(ValueError):
    """A steady-state measure was asked of a queue whose line grows without end."""


class NoFormulaError(NotImplementedError):
    """Theory does not give this measure for this model, so it has to be simulated."""

    @classmethod
    def about(cls, what: str) -> "NoFormulaError":
        """The error for ``what``, a phrase such as "the law of the wait in MGc"."""
        return cls(f"There is no formula for {what}. Estimate it with qtheory.simulate(model).")
