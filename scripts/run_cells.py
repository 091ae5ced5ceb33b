"""Run a notebook as a test, in this process. pytest and the mutation run share this."""

import contextlib
import warnings
from pathlib import Path

from cell_flags import is_skipped, lacks_data
from execnb.shell import CaptureShell
from fastcore.nbio import read_nb
from threadpoolctl import threadpool_limits


def run_cells(path: Path, slow: bool = False) -> str | None:
    "Raise the first error. If the notebook stops for want of the real tables, return the reason."
    shell = CaptureShell(path.parent)
    with contextlib.chdir(path.parent), warnings.catch_warnings(), threadpool_limits(1):
        for number, cell in enumerate(read_nb(path).cells, 1):
            if cell.cell_type != "code" or is_skipped(cell.source, slow):
                continue
            shell.run(cell.source)
            if lacks_data(type(shell.exc).__name__, str(shell.exc)):
                return str(shell.exc)
            if shell.exc is not None:
                shell.exc.add_note(f"In cell {number} of {path.name}:\n{cell.source}")
                raise shell.exc
    return None
