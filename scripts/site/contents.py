"""Check the sidebar and the links between notebooks, without Quarto: `python -m scripts.site.contents`."""

import json
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

import yaml

from scripts.site import NOTEBOOKS, stop_for

NOTEBOOK_LINK = re.compile(r"\]\(([^):#\s]+\.ipynb)[)#]")


def pages(notebooks: Path = NOTEBOOKS) -> list[str]:
    "Every source of a page. `checks/` is left off the site, and so is what nbdev and Quarto ignore."
    found = [
        path.relative_to(notebooks) for path in notebooks.rglob("*") if path.suffix in (".ipynb", ".qmd")
    ]
    shown = [path for path in found if not any(part.startswith(("_", ".")) for part in path.parts)]
    return sorted(path.as_posix() for path in shown if path.parts[0] != "checks")


def entries(contents: list | str) -> Iterator[str]:
    "The pages and the `folder/**` globs of a sidebar, in reading order."
    for entry in [contents] if isinstance(contents, str) else contents:
        if isinstance(entry, str):
            yield entry
        else:
            yield from entries(entry.get("contents", []))
            yield from entries(entry.get("href", []))


def advice(page: str, lines: list[str]) -> str:
    "The line to add for an unlisted page, and where."
    folder = PurePosixPath(page).parent
    for number, line in reversed(list(enumerate(lines, 1))):
        indent, dash, listed = line.partition("- ")
        if dash and listed.endswith(".ipynb") and PurePosixPath(listed).parent == folder:
            return (
                f"Add this line in reading order, such as after line {number} ({listed}):\n{indent}- {page}"
            )
    return f'Add a section for its folder:\n  - section: "Its title `{folder}/`"\n    contents: {folder}/**'


def sidebar_faults(notebooks: Path = NOTEBOOKS) -> list[str]:
    "Pages that the sidebar leaves out, and entries that lead nowhere."
    text = (notebooks / "_quarto.yml").read_text(encoding="utf-8")
    listed = list(entries(yaml.safe_load(text)["website"]["sidebar"]["contents"]))
    folders = tuple(entry.removesuffix("**") for entry in listed if entry.endswith("/**"))
    unlisted = [page for page in pages(notebooks) if page not in listed and not page.startswith(folders)]
    absent = [entry for entry in listed if not (notebooks / entry.removesuffix("**")).exists()]
    return [
        *(f"_quarto.yml does not list nbs/{page}. {advice(page, text.splitlines())}" for page in unlisted),
        *(
            f"_quarto.yml lists {entry}, which is not in nbs/. Remove or rename that line."
            for entry in absent
        ),
    ]


def dead_links(notebooks: Path = NOTEBOOKS) -> list[str]:
    "Links to notebooks that are not pages. The built site is checked in full, but that takes minutes."
    shown, found = pages(notebooks), []
    targets = {(notebooks / page).resolve() for page in shown}
    for path in (notebooks / page for page in shown if page.endswith(".ipynb")):
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        prose = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
        found += [
            f"nbs/{path.relative_to(notebooks).as_posix()} links to {link}, which is not a page of the site."
            for link in NOTEBOOK_LINK.findall(prose)
            if (path.parent / link).resolve() not in targets
        ]
    return found


if __name__ == "__main__":
    stop_for(sidebar_faults() + dead_links())
