"""Quarto runs this last: check every link of a whole site, or finish the README of `nbdev-readme`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from scripts.site import ROOT, links, stop_for


def replace_readme(rendered: Path) -> None:
    "`make export` must write the README without Quarto, so nbdev is handed that same text."
    subprocess.run([sys.executable, ROOT / "scripts/export.py", "--readme"], check=True)
    shutil.copy(ROOT / "README.md", rendered)
    shutil.rmtree(rendered.with_name("index_files"), ignore_errors=True)


if __name__ == "__main__":
    written = [Path(name) for name in os.environ["QUARTO_PROJECT_OUTPUT_FILES"].splitlines()]
    if [path.name for path in written] == ["README.md"]:
        replace_readme(written[0])
    elif os.environ.get("QUARTO_PROJECT_RENDER_ALL"):
        stop_for(links.faults(Path(os.environ["QUARTO_PROJECT_OUTPUT_DIR"])))
