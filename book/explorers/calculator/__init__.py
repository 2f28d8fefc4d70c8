"""The calculator: a single-station model, from figures in the reader's own units.

``stations`` lists the models, ``inputs`` asks for their figures, and ``answer`` hands the
reader's question to ``report``, ``questions`` or ``staffing``.
"""

from qtheory.explorers import Explorer

from .answer import compute
from .inputs import INPUTS

EXPLORER = Explorer(title="Queue calculator", inputs=INPUTS, compute=compute)
