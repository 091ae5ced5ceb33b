"""Make `nbdev-test` follow the rules of `make test`. `pyproject.toml` names `set_up` as its hook."""

import os
import sys
from unittest.mock import patch

import nbdev.test
from execnb.shell import CaptureShell
from nbdev.test import test_nb as plain_test
from threadpoolctl import threadpool_limits

from scripts.cell_flags import lacks_data

run_all = CaptureShell.run_all


def run_until_data_is_needed(shell: CaptureShell, notebook, **options) -> None:
    try:
        run_all(shell, notebook, **options)
    except Exception as error:
        if not lacks_data(type(error).__name__, str(error)):
            raise
        print(f"Skipped the rest of {notebook.path_}: {error}", file=sys.__stderr__)


def test_notebook(path, **options):
    with patch.object(CaptureShell, "run_all", run_until_data_is_needed), threadpool_limits(1):
        return plain_test(path, **options)


def set_up(cells: list) -> None:
    "nbdev cannot skip a notebook that needs the real tables, so its workers get a runner that can."
    os.environ.setdefault("MPLBACKEND", "Agg")
    os.environ.setdefault("UKLA_OFFLINE", "1")
    nbdev.test.test_nb = test_notebook
