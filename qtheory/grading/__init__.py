"""Assignments and marks. The interface is ``qtheory assign`` and ``qtheory grade``.

Only :func:`read_back` is public, since the notebooks that students hold call it.
"""

from qtheory.grading.answers import read_back

__all__ = ["read_back"]
