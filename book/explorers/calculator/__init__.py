"""The calculator: a single-station model, from figures in the reader's own units.

``stations`` lists the models, ``inputs`` asks for their figures, and ``report`` gives the answer.
"""

from qtheory.explorers import Explorer

from .inputs import INPUTS
from .report import compute

EXPLORER = Explorer(title="Queue calculator", inputs=INPUTS, compute=compute)
