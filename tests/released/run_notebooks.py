"""Run files of cells as a notebook would, and print each file's faults as JSON.

It has a process of its own, since the cells restyle Matplotlib and SymPy.
"""

import io
import json
import re
import sys
from contextlib import redirect_stdout
from pathlib import Path

import matplotlib.pyplot as plt
from IPython.core.interactiveshell import InteractiveShell


def faults(path, shell):
    shell.reset()
    found = []
    # IPython prints a fault in showing a result, and counts the cell a success.
    shell.showtraceback = lambda *_, **__: found.append(f"{title}: {sys.exception()!r}")
    shell.showsyntaxerror = shell.showtraceback
    for cell in re.split(r"(?m)^# %% ", path.read_text("utf-8"))[1:]:
        title, source = cell.split("\n", 1)
        with redirect_stdout(io.StringIO()):
            shell.run_cell(source)
        plt.close("all")
    return found


if __name__ == "__main__":
    plt.switch_backend("agg")
    shell = InteractiveShell.instance()
    print(json.dumps({path.stem: faults(path, shell) for path in map(Path, sys.argv[1:])}))
