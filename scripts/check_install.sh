#!/usr/bin/env bash
# Install a built wheel, then the git URL of the last commit, into bare environments outside the checkout.
# Each must denoise a table with the core requirements alone. Run it as `make test-install`.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

run_main_job() {
    local bin=$scratch/$1/bin requirement=$2
    python -m venv "$1"
    "$bin/python" -m pip install --quiet --no-compile "$requirement"
    "$bin/python" -c 'import ukla_nb; ukla_nb.datasets.oaks().to_csv("table.csv")'
    "$bin/ukla" denoise table.csv -o "$1.csv"
    "$bin/python" - "$1.csv" <<'PYTHON'
import sys
from importlib.util import find_spec

import numpy as np
import pandas as pd

import ukla_nb as ukla

assert ukla.__file__.startswith(sys.prefix), ukla.__file__
for tool in ("nbdev", "fastcore", "IPython", "jupyter_core", "matplotlib"):
    assert find_spec(tool) is None, f"{tool} came with the core install"
written = pd.read_csv(sys.argv[1], index_col=0)
assert (written > 0).all(axis=None)
np.testing.assert_allclose(written.sum(axis=1), 1, rtol=1e-5)
np.testing.assert_allclose(written, ukla.denoise(ukla.read_counts("table.csv")).composition, rtol=1e-4)
PYTHON
    echo "The $1 install works."
}

# The wheel is built from the source archive, so a file missing from either one shows here.
git clone --quiet "$checkout" source
python -m build --outdir dist source >build.log 2>&1 || { cat build.log; exit 1; }
run_main_job wheel dist/*.whl
run_main_job git "git+file://$checkout"
