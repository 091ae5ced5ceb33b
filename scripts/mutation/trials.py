"""Run one notebook against one mutant, in a fork of a warm interpreter and a copy of the checkout."""

import contextlib
import gc
import os
import re
import resource
import shutil
import signal
import sys
import tempfile
import traceback
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from run_cells import run_cells

from mutation.mutants import Mutant, mutated_files

IMPORT = re.compile(r'^\s*"?(?:from ([\w.]+) import|import ([\w.]+))', re.MULTILINE)
MOST_MEMORY = 6 * 2**30  # a mutant may ask for any amount
PATIENCE = 20  # wall seconds for each CPU second allowed, which ends a mutant that waits for ever


class Trial(NamedTuple):
    outcome: str  # "passed", "failed" or "timed out"
    seconds: float  # of CPU
    log: str


def warm_up(sources: Iterable[Path]) -> None:
    "Import the libraries that modules and notebooks name. The package itself is left to each fork."
    text = "\n".join(path.read_text(encoding="utf-8") for path in sources)
    for name in sorted({"".join(groups) for groups in IMPORT.findall(text)}):
        if not name.startswith((".", "ukla_nb")):
            with contextlib.suppress(ImportError):  # an optional library, or a line of prose
                import_module(name)
    if "ukla_nb" in sys.modules:
        raise SystemExit("A library imported ukla_nb, so the forks would not see their mutants.")
    gc.freeze()  # or each fork's collector would walk, and so copy, all that it inherits


def copy_checkout(root: Path, target: Path) -> Path:
    ignore = shutil.ignore_patterns("__pycache__", "node_modules", ".*", "_quarto.yml")
    for name in ("nbs", "ukla_nb", "scripts"):
        shutil.copytree(root / name, target / name, ignore=ignore)
    return target


def enter_copy(original: Path) -> None:
    "Give this worker a copy of its own, beside `original`, and put it first on the path."
    copy = copy_checkout(original, Path(tempfile.mkdtemp(dir=original.parent)))
    os.chdir(copy)
    sys.path.insert(0, str(copy))
    os.environ.update(PYTHONPATH=str(copy), TMPDIR=str(copy))
    tempfile.tempdir = None


def run_in_fork(notebook: Path, seconds: int) -> Trial:
    log = Path("trial.log").resolve()
    if (child := os.fork()) == 0:
        status = 1
        try:
            os.setsid()
            stream = os.open(log, os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
            os.dup2(stream, 1)
            os.dup2(stream, 2)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 1))
            with contextlib.suppress(ValueError):  # macOS refuses this limit
                resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
            signal.alarm(PATIENCE * seconds)
            run_cells(notebook)
            status = 0
        except BaseException:
            os.write(2, traceback.format_exc().encode())
        finally:
            os._exit(status)
    try:
        _, status, usage = os.wait4(child, 0)
    finally:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(child, signal.SIGKILL)  # whatever the notebook started
    outcomes = {0: "passed", -signal.SIGXCPU: "timed out", -signal.SIGALRM: "timed out"}
    outcome = outcomes.get(os.waitstatus_to_exitcode(status), "failed")
    return Trial(outcome, usage.ru_utime + usage.ru_stime, log.read_text(errors="replace")[-3000:])


def try_notebook(notebook: str, seconds: int, mutant: Mutant | None = None) -> Trial:
    "Run `notebook` in this worker's copy, with at most `seconds` of CPU, and put the copy back as it was."
    copy = Path.cwd()
    changes = mutated_files(copy, mutant) if mutant else {}
    originals = {path: path.read_text(encoding="utf-8") for path in changes}

    def write(files: dict[Path, str]) -> None:
        for path, text in files.items():
            path.write_text(text, encoding="utf-8")
            # Python would trust the bytecode of another mutant of the same size and second.
            for compiled in path.parent.glob(f"__pycache__/{path.stem}.*"):
                compiled.unlink()

    write(changes)
    try:
        return run_in_fork(copy / f"nbs/{notebook}.ipynb", seconds)
    finally:
        write(originals)
