"""The FIFO wait for an empirical service law, whose kinks are too many to give each a panel.

The tail u of the wait satisfies u(t) = rate * E[max(S - t, 0)] + (k * u)(t), where
k(t) = rate * P(S > t). Multiplied by the right exponential, u tends to a constant. That product
is taken to be linear between the points of a fine grid, and found by FFT. This needs NumPy.
"""

import math
from bisect import bisect_right
from typing import Any

from qtheory.distributions.accuracy import AccuracyError, warn_inaccurate
from qtheory.distributions.discrete import DiscreteTimeLaw
from qtheory.models.pollaczek_khinchine.roots import boundary

_STEPS_PER_MEAN = 1500
_MAX_CELLS = 2**17  # up to the longest service
_MAX_POINTS = 2**23


class Wait:
    """The law of the wait. ``idle`` is ``1 - load``."""

    def __init__(self, service: DiscreteTimeLaw, rate: float, load: float, idle: float) -> None:
        import numpy as np

        self._service, self._rate, self._load, self._idle = service, rate, load, idle
        self._times, self._shares = np.array(service._atoms).T
        self._decay = boundary(self._is_below_decay, 600 / self._times[-1])
        wanted = min(load / rate, 1 / self._decay) / _STEPS_PER_MEAN
        self._step = max(wanted, self._times[-1] / _MAX_CELLS)
        if self._step > 2 * wanted:
            warn_inaccurate("the longest service time is too far above the mean for the grid")
        self._tilted = self._solve()
        self._work_from = np.append(np.cumsum((self._times * self._shares)[::-1])[::-1], 0.0)
        self._share_from = np.append(np.cumsum(self._shares[::-1])[::-1], 0.0)
        # Interpolate only what is left without the first term, which holds the sharp kinks.
        early = self._step * np.arange(int(self._times[-1] / self._step) + 1)
        self._tilted[: len(early)] -= self._first_term(early) * np.exp(self._decay * early)

    def below(self, t: float) -> float:
        return self._idle if t == 0 else 1 - self.above(t)

    def above(self, t: float) -> float:
        return self._load if t == 0 else float(self._tail(t))

    def density(self, t: float) -> float:
        # The work present falls through the level t as often as arrivals lift it over t.
        count = bisect_right(self._times, t)
        sojourn = self._share_from[count] + self._shares[:count] @ self._tail(
            t - self._times[:count]
        )
        return float(self._rate * (sojourn - self._tail(t)))

    def _tail(self, t: Any) -> Any:
        import numpy as np

        place = np.minimum(t / self._step, len(self._tilted) - 2)
        cell = place.astype(int)
        left, right = self._tilted[cell], self._tilted[cell + 1]
        return self._first_term(t) + (left + (place - cell) * (right - left)) * np.exp(
            -self._decay * t
        )

    def _first_term(self, t: Any) -> Any:
        """The chance of waiting past t for a single customer's remaining service."""
        first = self._times.searchsorted(t)
        return self._idle * self._rate * (self._work_from[first] - t * self._share_from[first])

    def _is_below_decay(self, x: float) -> bool:
        import numpy as np

        z = x * self._times
        remainder = np.where(z < 1e-4, z * z / 2 * (1 + z / 3 * (1 + z / 4)), np.expm1(z) - z)
        return bool(self._rate * (self._shares @ remainder) < self._idle * x)

    def _cell_weights(self) -> tuple[Any, Any]:
        """The integral of k over each cell, split between the cell's left and right ends."""
        import numpy as np

        part, cell = np.modf(self._times / self._step)
        cell, size = cell.astype(int), int(cell[-1]) + 2
        longer = np.append(np.cumsum(np.bincount(cell, self._shares, size)[:0:-1])[::-1], 0.0)
        left = longer / 2 + np.bincount(cell, self._shares * (part - part**2 / 2), size)
        right = longer / 2 + np.bincount(cell, self._shares * part**2 / 2, size)
        return self._rate * self._step * left, self._rate * self._step * right

    def _solve(self) -> Any:
        import numpy as np

        left, right = self._cell_weights()
        tilt = np.exp(self._decay * self._step * np.arange(len(left)))
        forcing = (np.cumsum((left + right)[::-1])[::-1] - self._load * left) * tilt
        kernel = (left + np.roll(right, 1)) * tilt
        # The tilted kernel has mass 1, so dividing by its tail sums gives the increments.
        kernel_tail = np.cumsum(kernel[:0:-1])[::-1] / kernel.sum()
        size = 2 ** math.ceil(math.log2(8 * len(left)))
        while size <= _MAX_POINTS:
            spectrum = np.fft.rfft(forcing, size) / np.fft.rfft(kernel_tail, size)
            values = np.cumsum(np.fft.irfft(spectrum, size))
            if np.ptp(values[3 * size // 4 :]) <= 1e-7 * values.min():
                return values
            size *= 2
        raise AccuracyError.about("the law of the wait for these samples at so light a load")
