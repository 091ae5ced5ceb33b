"""The default on tables that are held whole: its time, its growth, and where the time goes."""

import cProfile
import pstats
import tracemalloc
from pathlib import Path
from unittest.mock import patch

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.accuracy.problems import REAL_TABLES
from benchmarks.speed.clock import default_seconds, pass_seconds, real_table
from ukla_nb import datasets

LEAST_ENTRIES, REPEATS = 400_000, 5


def large_tables():
    for name in REAL_TABLES:
        if (counts := real_table(name)).size >= LEAST_ENTRIES:
            yield name, counts


def passes():
    for name, counts in large_tables():
        times = []
        for _ in range(REPEATS):  # in turn, since a shared machine's speed drifts
            with threadpool_limits(1):
                one, fit, first = default_seconds(counts, n_jobs=1)
            two, _, second = default_seconds(counts, n_jobs=2)
            times.append((one, two))
        one, two = np.median(times, axis=0)
        with patch("ukla_nb.learn.evaluation._kernels", lambda: None):
            plain = default_seconds(counts, n_jobs=2)[0]
        yield {
            "table": name,
            "shape": counts.shape,
            "pass": pass_seconds(counts.shape),
            "one": one,
            "two": two,
            "plain": plain,
            "difference": float(np.abs(np.log(second / first)).max()),
            "rank": fit.rank,
            "iterations": fit.steps,
        }


def growth():
    for rows, columns in [(1000, 1000), (10_000, 1000), (1000, 10_000)]:
        counts = datasets.log_linear(m=rows, k=columns, depth=columns).counts.astype(float)
        seconds, fit, _ = default_seconds(counts)
        tracemalloc.start()  # tracing is slow, so it gets a run of its own
        default_seconds(counts)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        yield {"shape": counts.shape, "seconds": seconds, "bytes": peak, "rank": fit.rank}


STAGES = {
    "gradients, curvatures and shapes": [("evaluation.py", "evaluate_tile")],
    "Newton steps": [("newton.py", "conjugate_gradients")],
    "new factors": [("rows.py", "total")],
    "each entry's prior and posterior": [("rule.py", "posterior"), ("learned.py", "_trials")],
    "regression": [("regression.py", "fit_coefficients")],
}


def profile():
    for name in ("crc5", "globalpatterns", "ap_news"):
        counts, profiler = real_table(name), cProfile.Profile()
        with threadpool_limits(1):
            profiler.runcall(default_seconds, counts, n_jobs=1)
        stats = pstats.Stats(profiler)
        spent = {(Path(file).name, function): row[3] for (file, _, function), row in stats.stats.items()}
        shares = {stage: sum(map(spent.__getitem__, at)) / stats.total_tt for stage, at in STAGES.items()}
        yield {"table": name, **shares, "the rest": 1 - sum(shares.values())}
