"""Measure time and memory: `python scripts/bench_speed.py [PART ...]`, on an otherwise idle machine.

Each part compares its two sides in one run, and replaces its own entry in nbs/benchmarks/speed.json.
"""

import argparse
import cProfile
import json
import multiprocessing
import os
import pstats
import subprocess
import sys
import time
import tracemalloc
import warnings
from functools import partial
from pathlib import Path

import bench_large
import numpy as np
import pandas as pd
from bench_accuracy import hardware
from peers import contained
from threadpoolctl import threadpool_limits

import ukla_nb as ukla
from ukla_nb import datasets
from ukla_nb.write.atomic import atomic_path

RESULTS = Path(__file__).resolve().parent.parent / "nbs" / "benchmarks" / "speed.json"
GLMPCA_RANKS = (2, 5, 10, 20, 40)
PATIENCE = 3  # glmpca is stopped once it has taken this many times as long as we did

denoise = partial(ukla.denoise, progress=False)


def timed(work, repeats=1):
    "The median time, and the last result."
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - started)
    return float(np.median(times)), result


def real_table(name):
    return pd.read_csv(datasets.data_folder() / "tables" / f"{name}.csv.gz", index_col=0).to_numpy(float)


def svd_seconds(Y):
    return timed(lambda: np.linalg.svd(Y, full_matrices=False), 3)[0]


def paper_recipe(Y):
    "20 values of λ over two decades, the order-2 Taylor estimate, and 100 FISTA steps a fit."

    def estimator(lam, table):
        return ukla.model.softmax(ukla.solve.fista(table, lam, steps=100))

    def risk(lam):
        return ukla.risk.taylor_orders(Y, partial(estimator, lam), everywhere=True, progress=False)[-1]

    lam_max = np.linalg.norm(Y / Y.sum(axis=1, keepdims=True) - 1 / Y.shape[1], 2)
    return estimator(min(lam_max * np.geomspace(1, 0.01, 20), key=risk), Y)


def recipe():
    for name in ("case1", "case2"):
        Y, truth = getattr(datasets, name)(depth=400)
        ours, P = timed(lambda Y=Y: denoise(Y, penalty="centered").composition, 5)
        with threadpool_limits(1):  # the faster setting at this size, for both sides
            theirs, Q = timed(partial(paper_recipe, Y))
            floor = svd_seconds(Y.astype(float))
        errors = {"our_error": ukla.model.kl_loss(truth, P), "their_error": ukla.model.kl_loss(truth, Q)}
        yield {"table": name, "ours": ours, "theirs": theirs, "svd": floor, **errors}


def run_glmpca(Y, pipe):
    from glmpca.glmpca import GlmpcaError, glmpca

    pipe.send("ready")
    for rank in GLMPCA_RANKS:
        with contained():
            try:
                glmpca(Y[Y.any(axis=1)].T, rank)
            except GlmpcaError:
                pipe.send("diverged")
            else:
                pipe.send("fitted")


def time_glmpca(Y, limit):
    "Its time over all ranks, or `limit` if that came first, and how each finished rank ended."
    context = multiprocessing.get_context("spawn")
    here, there = context.Pipe()
    process = context.Process(target=run_glmpca, args=(Y, there), daemon=True)
    process.start()
    there.close()
    here.recv()
    started, endings = time.perf_counter(), []
    while len(endings) < len(GLMPCA_RANKS) and here.poll(max(started + limit - time.perf_counter(), 0)):
        endings.append(here.recv())
    seconds = time.perf_counter() - started
    process.terminate()
    process.join()
    return seconds, endings


def peer():
    for name in ("oaks", "throat", "tripadvisor", "ap_news"):
        Y = real_table(name)
        ours, _ = timed(lambda Y=Y: denoise(Y).composition, 3 if Y.size < 1e5 else 1)
        theirs, endings = time_glmpca(Y, max(PATIENCE * ours, 20))
        ranks = {"finished": len(endings), "diverged": endings.count("diverged")}
        yield {"table": name, "ours": ours, "theirs": theirs, "svd": svd_seconds(Y), **ranks}


def cost(Y):
    "The default fit's time, and its peak of allocated memory. Tracing is slow, so it gets a run of its own."
    seconds, fit = timed(lambda: denoise(Y))
    tracemalloc.start()
    denoise(Y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return {"shape": Y.shape, "ours": seconds, "bytes": peak, "rank": fit.rank}


def cells():
    Y = real_table("pbmc_facs")
    yield {"table": "pbmc_facs", **cost(Y), "svd": svd_seconds(Y)}


def wide():
    soils, simulated = real_table("soils88"), datasets.log_linear(m=150, k=20_000, depth=20_000).counts
    for name, Y in (("soils88", soils), ("log_linear", simulated.astype(float))):
        order = np.random.default_rng(0).permutation(Y.shape[1])
        for part in (Y[:, order[: len(order) // 4]], Y):
            seconds = timed(partial(denoise, part))[0]
            yield {"table": name, "shape": part.shape, "ours": seconds, "svd": svd_seconds(part)}


def tall():
    for rows in (200, 2000, 20_000):
        yield cost(datasets.log_linear(m=rows, k=100, depth=100).counts.astype(float))


def million():
    for rows in (100_000, 1_000_000):
        yield {key: value for key, value in bench_large.million(rows).items() if key != "summary"}


def subsample():
    yield from bench_large.accuracy().to_dict("records")


def start():
    heavy = "{'matplotlib', 'sklearn', 'dask'}"
    report = f"import atexit, sys; atexit.register(lambda: print(sorted({heavy} & set(sys.modules))))\n"
    for name, code in {
        "import ukla_nb": "import ukla_nb",
        "from ukla_nb import denoise": "from ukla_nb import denoise",
        "ukla --help": "from ukla_nb.cli import main; main(['--help'])",
    }.items():
        run = partial(subprocess.check_output, [sys.executable, "-c", report + code], text=True)
        seconds, output = timed(run, 3)
        yield {"command": name, "ours": seconds, "heavy": output.splitlines()[-1]}


def profile():
    stages = {
        "thresholding": ("spectral.py", "__call__"),
        "entrywise step": ("fast.py", "_newton_step"),
        "acceleration": ("anderson.py", "advance"),
        "λ_max and certificates": ("problem.py", "spectral_norm"),
        "choosing the recipe": ("stacking.py", "choose_recipe"),
        "projection": ("project.py", "project"),
    }
    for name in ("oaks", "tripadvisor", "pbmc_facs"):
        profiler = cProfile.Profile()
        profiler.runcall(denoise, real_table(name))
        stats = pstats.Stats(profiler)
        spent = {(Path(file).name, function): row[3] for (file, _, function), row in stats.stats.items()}
        shares = {stage: spent[place] / stats.total_tt for stage, place in stages.items()}
        yield {"table": name, **shares, "the rest": 1 - sum(shares.values())}


PARTS = {
    part.__name__: part for part in (recipe, peer, cells, wide, tall, million, subsample, start, profile)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    names = parser.parse_args().parts or list(PARTS)
    if unknown := set(names) - set(PARTS):
        parser.error(f"there is no part called {unknown.pop()}")
    warnings.filterwarnings("ignore", "Empty samples")
    denoise([[1, 2], [3, 4]])  # load the modules before any clock starts
    for name in names:
        try:
            rows = list(PARTS[name]())
        except FileNotFoundError as error:
            print(f"{name}: skipped. {error}", file=sys.stderr)
            continue
        print(name, pd.DataFrame(rows).to_string(index=False), sep="\n", flush=True)
        results = json.loads(RESULTS.read_text(encoding="utf-8")) if RESULTS.exists() else {}
        results |= {"hardware": hardware(f"{os.cpu_count()} cores"), name: rows}
        with atomic_path(RESULTS) as draft:
            draft.write_text(json.dumps(results, indent=1) + "\n", encoding="utf-8")
