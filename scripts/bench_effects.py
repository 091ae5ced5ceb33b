"""Measure tests of differential abundance on planted changes, and add to nbs/benchmarks/effects.csv.

The slow peers need pydeseq2 and scikit-bio, and an Rscript (or $RSCRIPT) with MicrobiomeStat and GUniFrac.
"""

import argparse
import warnings
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from bench_effects_peers import QUICK, SLOW
from bench_effects_problems import SETTINGS, TABLES, draw, tally
from threadpoolctl import threadpool_limits

import ukla_nb as ukla

RESULTS = Path(__file__).resolve().parents[1] / "nbs" / "benchmarks" / "effects.csv"
KEY = ["method", "table", "setting", "seed"]


def ours(problem):
    fit = ukla.denoise(problem.counts, covariates=problem.covariates)
    for method, adjust in {"ukla": True, "ukla, adjust=False": False}.items():
        found = fit.effects("group", adjust=adjust, cluster=problem.cluster)
        yield method, found["p"], found["q"], False


def answers(method, problem):
    "A peer that fails has found nothing, and its failure is recorded."
    if method == "ukla":
        yield from ours(problem)
    elif method in QUICK or problem.cluster is None:  # the slow peers are run without clusters only
        try:
            yield method, *(QUICK | SLOW)[method](problem), False
        except (RuntimeError, ValueError, np.linalg.LinAlgError) as error:
            print(f"{method} failed: {error}")
            yield method, *np.ones((2, len(problem.truth))), True


def store(rows):
    old = [pd.read_csv(RESULTS)] if RESULTS.exists() else []
    results = pd.concat([*old, pd.DataFrame(rows)]).drop_duplicates(KEY, keep="last")
    results.sort_values(KEY).to_csv(RESULTS, index=False)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="+", choices=["ukla", *QUICK, *SLOW])
    parser.add_argument("--seeds", nargs=2, type=int, default=[0, 20], metavar=("FIRST", "STOP"))
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    for seed in range(*options.seeds):
        rows = []
        for table, setting in product(TABLES, SETTINGS):
            problem = draw(table, setting, seed)
            for method, p, q, failed in (one for name in options.methods for one in answers(name, problem)):
                found = tally(problem.truth, p, q) | {"failed": int(failed)}
                rows.append(dict(zip(KEY, (method, table, setting, seed))) | found)
        store(rows)
        print(f"Seed {seed} is stored.", flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
