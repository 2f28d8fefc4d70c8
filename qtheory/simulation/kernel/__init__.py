"""The event loop, written once in the part of Python that Numba can compile.

Its state is a few tables of records. Plain Python holds them as lists of dataclasses, and Numba as
NumPy record arrays with the same fields. The kernel draws no random numbers and allocates nothing:
it pauses when a buffer runs low, and :mod:`qtheory.simulation.kernel_driver` tops it up.
"""
