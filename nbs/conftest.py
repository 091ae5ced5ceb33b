"""Let pytest run each notebook as one test."""

import os

import pytest
from run_cells import run_cells

os.environ.setdefault("MPLBACKEND", "Agg")
os.environ.setdefault("UKLA_OFFLINE", "1")


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the cells flagged slow")


def pytest_collect_file(parent, file_path):
    if file_path.suffix == ".ipynb":
        return Notebook.from_parent(parent, path=file_path)


class Notebook(pytest.File):
    def collect(self):
        yield Cells.from_parent(self, name="cells")


class Cells(pytest.Item):
    def runtest(self):
        if reason := run_cells(self.path, self.config.getoption("--slow")):
            pytest.skip(reason)

    def repr_failure(self, excinfo):
        return excinfo.getrepr(style="native")

    def reportinfo(self):
        return self.path, None, self.path.name
