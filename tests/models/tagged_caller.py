"""The service level, from the absorbing chain of one caller's place in the queue."""

import numpy as np
from scipy.linalg import expm


def answered_within(t, arrival, service, servers, abandonment_rate=0, waiting_places=None):
    places = 90 if waiting_places is None else waiting_places
    n = np.arange(1, servers + places + 1)
    deaths = service * np.minimum(n, servers) + abandonment_rate * np.maximum(n - servers, 0)
    found = np.cumprod([1, *(arrival / deaths)])
    found /= found.sum()
    assert waiting_places is not None or found[-1] < 1e-12
    # State 0 is "answered", and state k is kth in the queue. Hanging up leaves the chain.
    forward = servers * service + abandonment_rate * np.arange(places)
    generator = np.diag(forward, -1) - np.diag([0, *(forward + abandonment_rate)])
    return found[:servers].sum() + found[servers:-1] @ expm(generator * t)[1:, 0]
