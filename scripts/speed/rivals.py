"""Our time beside that of other tools, of the release, and of the paper's own recipe."""

import multiprocessing
import time
from functools import partial

import numpy as np
from accuracy.methods import denoise as our_run
from accuracy.methods import release as release_run
from accuracy.problems import Problem
from peers import contained
from threadpoolctl import threadpool_limits

import ukla_nb as ukla
from speed.clock import default_seconds, denoise, real_table, timed
from speed.whole import large_tables
from ukla_nb import datasets

PATIENCE = 4  # glmpca-fast is stopped once it has taken this many times as long as we did


def _run_glmpca(counts, pipe):
    from glmpca_fast import fit_poisson

    counts = counts[np.ix_(counts.any(axis=1), counts.any(axis=0))].astype("float32")
    pipe.send("ready")
    with contained():
        factors = fit_poisson(counts, 10)["factors"]
    pipe.send("fitted" if np.isfinite(factors).all() else "NaN")


def _time_glmpca(counts, limit):
    context = multiprocessing.get_context("spawn")
    here, there = context.Pipe()
    process = context.Process(target=_run_glmpca, args=(counts, there), daemon=True)
    process.start()
    there.close()
    here.recv()
    started = time.perf_counter()
    ending = here.recv() if here.poll(limit) else "stopped"
    seconds = time.perf_counter() - started
    process.terminate()
    process.join()
    return seconds, ending


def glmpca():
    import glmpca_fast  # noqa: F401  (so that a missing one shows here, and not in the other process)

    for name, counts in large_tables():
        ours = default_seconds(counts)[0]
        theirs, ending = _time_glmpca(counts, PATIENCE * ours)
        yield {"table": name, "ours": ours, "theirs": theirs, "ending": ending}


def _magic(counts):
    from magic import MAGIC

    roots = np.sqrt(counts / counts.sum(axis=1, keepdims=True) * np.median(counts.sum(axis=1)))
    return MAGIC(verbose=0).fit_transform(roots)


def _scanpy(counts):
    import scanpy

    cells = scanpy.AnnData(counts.astype("float32"))
    scanpy.pp.normalize_total(cells)
    scanpy.pp.log1p(cells)
    scanpy.pp.pca(cells)


def single_cell():
    for name in ("baron_mouse1", "pbmc_facs"):
        counts = real_table(name)
        counts, row = counts[:, counts.any(axis=0)], {"table": name}
        for tool, run in {"MAGIC": _magic, "scanpy": _scanpy}.items():
            with contained():
                run(counts[:150, :300] + 1)  # imports and compilation are not timed
                row[tool] = timed(partial(run, counts))[0]
        yield row | {"ours": default_seconds(counts)[0]}


def release():
    problem = Problem(*[real_table("oaks")] * 2)
    with threadpool_limits(1):
        ours = np.median([our_run(problem)["seconds"] for _ in range(5)])
    yield {"table": "oaks", "ours": ours, "theirs": release_run(problem)["seconds"]}


def _paper_recipe(Y):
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
        with threadpool_limits(1):  # the faster setting at this size, for both sides
            ours, P = timed(lambda Y=Y: denoise(Y, penalty="centered").composition, 5)
            theirs, Q = timed(partial(_paper_recipe, Y))
        errors = {"our_error": ukla.model.kl_loss(truth, P), "their_error": ukla.model.kl_loss(truth, Q)}
        yield {"table": name, "ours": ours, "theirs": theirs, **errors}
