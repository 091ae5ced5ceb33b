"""What nbdev and Quarto call while they build the site. `pyproject.toml` and `_quarto.yml` name the hooks."""

import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOKS, SITE = ROOT / "nbs", ROOT / "_docs"
STAGE = ROOT / "_proc"  # nbdev's processed copy of the notebooks, which Quarto renders


def stop_for(faults: list[str]) -> None:
    "A fault ends a build. A preview is where it gets mended, so there it is only printed."
    if faults:
        print(*faults, sep="\n", file=sys.stderr)
        if not os.environ.get("QUARTO_PREVIEW"):
            sys.exit(1)
