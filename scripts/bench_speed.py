"""Measure time and memory: `python scripts/bench_speed.py [PART ...]`, on an otherwise idle machine.

Each part compares its two sides in one run, and replaces its own entry in nbs/benchmarks/speed.json.
"""

import argparse
import json
import os
import sys
import warnings

import pandas as pd
from accuracy.methods import Unavailable
from accuracy.results import FOLDER, hardware
from speed import blocks, command, rivals, whole
from speed.clock import denoise

from ukla_nb.write.atomic import atomic_path

RESULTS = FOLDER / "speed.json"
PARTS = {
    part.__name__: part
    for part in (
        *(whole.passes, whole.growth, whole.profile),
        *(rivals.glmpca, rivals.single_cell, rivals.release, rivals.recipe),
        *(command.start, command.reading, command.interrupt),
        *(blocks.blocked, blocks.cluster, blocks.atlas, blocks.million),
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    names = parser.parse_args().parts or list(PARTS)
    if unknown := set(names) - set(PARTS):
        parser.error(f"there is no part called {unknown.pop()}")
    warnings.filterwarnings("ignore", "Empty samples|Rare features")
    denoise([[1, 2], [3, 4]])  # load the modules before any clock starts
    for name in names:
        try:
            rows = list(PARTS[name]())
        except (FileNotFoundError, ModuleNotFoundError, Unavailable) as error:
            print(f"{name}: skipped. {error}", file=sys.stderr)
            continue
        print(name, pd.DataFrame(rows).to_string(index=False), sep="\n", flush=True)
        results = json.loads(RESULTS.read_text(encoding="utf-8")) if RESULTS.exists() else {}
        results |= {"hardware": hardware(f"{os.cpu_count()} cores"), name: rows}
        with atomic_path(RESULTS) as draft:
            draft.write_text(json.dumps(results, indent=1) + "\n", encoding="utf-8")
