"""Run notebooks and store their outputs: `python scripts/run_notebooks.py [--slow] NOTEBOOK_OR_FOLDER...`."""

import argparse
import base64
import io
import os
import sys
from pathlib import Path

import nbformat
from cell_flags import directives, is_skipped, lacks_data
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbdev.clean import clean_nb
from PIL import Image

WIDGET = "application/vnd.jupyter.widget-view+json"
KERNEL = {"display_name": "python3", "language": "python", "name": "python3"}


def shrink_png(encoded: str) -> str:
    "Store a figure with a palette, which takes a third of the space."
    image = Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGB")
    packed = io.BytesIO()
    # Unlike the default method, this one keeps the colour of a thin line beside a large heat map.
    image.quantize(256, Image.Quantize.MAXCOVERAGE).save(packed, "PNG", optimize=True)
    return base64.b64encode(packed.getvalue()).decode()


def is_worth_storing(output: nbformat.NotebookNode) -> bool:
    "Warnings on standard error hold local paths, and a widget with no picture is dead without its kernel."
    data = output.get("data", {})
    return output.get("name") != "stderr" and (WIDGET not in data or "image/png" in data)


def tidy(notebook: nbformat.NotebookNode) -> None:
    "Drop what changes from run to run, and whatever `nbdev-clean` would."
    notebook.metadata = nbformat.from_dict({"kernelspec": KERNEL})
    for cell in notebook.cells:
        cell.metadata = nbformat.from_dict({})
        if cell.cell_type != "code":
            continue
        cell.outputs = [output for output in cell.outputs if is_worth_storing(output)]
        for output in cell.outputs:
            output.get("data", {}).pop(WIDGET, None)
            if "image/png" in output.get("data", {}):
                output.data["image/png"] = shrink_png(output.data["image/png"])
    clean_nb(notebook, repair=False)


def run(path: Path, slow: bool = False) -> nbformat.NotebookNode:
    "The notebook at `path` with fresh outputs. Skipped cells keep the outputs they had."
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        if cell.cell_type == "code" and is_skipped(cell.source, slow):
            cell.metadata["tags"] = ["skip-execution"]
    resources = {"metadata": {"path": path.parent}}
    client = NotebookClient(
        notebook, timeout=None, kernel_name="python3", resources=resources, coalesce_streams=True
    )
    client.execute()
    tidy(notebook)
    return notebook


def run_or_keep(path: Path, slow: bool = False) -> nbformat.NotebookNode:
    "Like `run`, but a notebook that needs absent real tables keeps its stored outputs."
    try:
        return run(path, slow)
    except CellExecutionError as error:
        if not lacks_data(error.ename, error.evalue):
            raise
        print(f"{path.name} keeps its stored outputs: {error.evalue}", file=sys.stderr)
        return nbformat.read(path, as_version=4)


def has_slow_cell(path: Path) -> bool:
    "A quick run beside such a cell's stored outputs would mix two experiments on one page."
    return any("slow" in directives(cell.source) for cell in nbformat.read(path, as_version=4).cells)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, help="notebooks, or folders of them")
    parser.add_argument("--slow", action="store_true", help="also run the cells flagged slow")
    parser.add_argument(
        "--keep-slow", action="store_true", help="leave out the notebooks that have slow cells"
    )
    arguments = parser.parse_args()
    os.environ.pop("MPLBACKEND", None)  # only the kernel's own backend puts figures among the outputs
    for given in arguments.paths:
        for path in sorted(given.rglob("*.ipynb")) if given.is_dir() else [given]:
            if ".ipynb_checkpoints" in path.parts or (arguments.keep_slow and has_slow_cell(path)):
                continue
            print(path, flush=True)
            nbformat.write(run_or_keep(path, arguments.slow), path)
