"""One fit by whichever `ukla_nb` this interpreter has installed, for `run_elsewhere` in peers.py."""

import json
import sys
import time

import numpy as np
from threadpoolctl import threadpool_limits

import ukla_nb as ukla

if __name__ == "__main__":
    seed, question, answer, rows, columns = sys.argv[1:]
    counts = np.fromfile(question).reshape(int(rows), int(columns))
    with threadpool_limits(1):
        ukla.denoise(np.eye(8) + 1, progress=False)  # so that no import is timed
        start = time.process_time()
        fit = ukla.denoise(counts, seed=int(seed), progress=False)
        composition = np.asarray(fit.composition, dtype=float)
        seconds = time.process_time() - start
    composition.tofile(answer)
    print(json.dumps({"seconds": seconds, "rank": fit.rank, "converged": fit.converged}))
