"""Other tools as functions from counts (samples in rows) to strictly positive compositions.

Each tool is imported when it is used, so that a missing one does not stop the others.
"""

import contextlib
import functools
import io
import signal
import subprocess
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.special import softmax

GLMPCA_RIDGES = (1, 10, 100, 1e3, 1e4, 1e5, 1e6)
R_SCRIPT = Path(__file__).parent / "accuracy" / "peers.R"


class PeerFailure(RuntimeError):
    "The tool gave no usable estimate."


class OutOfTime(PeerFailure):
    "The tool used up its CPU time."


def normalise(table):
    return table / table.sum(axis=1, keepdims=True)


def background(counts):
    "The pooled composition, with half a count added to each column."
    totals = counts.sum(axis=0) + 0.5
    return totals / totals.sum()


def smooth(composition, counts, share):
    "Move `share` of each row's mass to the pooled composition."
    return (1 - share) * composition + share * background(counts)


@contextlib.contextmanager
def contained():
    "Seed NumPy's global generator, which some tools draw from, and restore it. Silence their chatter."
    state = np.random.get_state()  # noqa: NPY002
    np.random.seed(0)  # noqa: NPY002
    try:
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
                yield
    finally:
        np.random.set_state(state)  # noqa: NPY002


def on_occupied_cells(fit):
    "Hide empty rows and columns from `fit`, since most tools refuse them, and fill them from the background."

    @functools.wraps(fit)
    def composition(counts, *arguments, **options):
        counts = np.asarray(counts, dtype=float)
        rows, columns = counts.any(axis=1), counts.any(axis=0)
        occupied, pooled = np.ix_(rows, columns), background(counts)
        with contained():
            fitted = normalise(np.asarray(fit(counts[occupied], *arguments, **options), dtype=float))
        if not np.isfinite(fitted).all():
            raise PeerFailure(f"{fit.__name__} returned NaN or infinity")
        result = np.tile(pooled, (len(counts), 1))
        result[occupied] = fitted * pooled[columns].sum()
        return np.maximum(result, np.finfo(float).tiny)  # exp() can underflow to zero

    return composition


@on_occupied_cells
def glmpca_composition(counts, rank, sample_effects=False):
    """Poisson GLM-PCA at its defaults, retried with ten times the ridge each time it diverges.

    A composition of rank `rank` also needs a normalising constant for each sample. That is one more factor
    or, with `sample_effects`, the unpenalised coefficient of a constant feature covariate.
    """
    from glmpca.glmpca import glmpca

    factors, constant = (rank, np.ones((counts.shape[1], 1))) if sample_effects else (rank + 1, None)
    for ridge in GLMPCA_RIDGES:
        try:
            fit = glmpca(counts.T, factors, penalty=ridge, Z=constant)
        except (ValueError, np.linalg.LinAlgError):
            continue
        # It reports only infinite deviances, but it can also stop on a finite one that has blown up.
        if fit["dev"][-1] <= 1.1 * fit["dev"].min():
            return softmax(fit["factors"] @ fit["loadings"].T + fit["coefX"].T, axis=1)
    raise PeerFailure(f"glmpca diverged with every ridge up to {GLMPCA_RIDGES[-1]:g}")


@on_occupied_cells
def glmpca_fast_composition(counts, rank, ridge):
    "Poisson GLM-PCA in Rust. It takes no offsets, so one of its `rank` factors must carry the depths."
    from glmpca_fast import fit_poisson

    fit = fit_poisson(counts, rank, penalty=ridge)
    return softmax(fit["factors"].astype(float) @ fit["loadings"].T + fit["intercept"], axis=1)


def magic_diffusion():
    """MAGIC as a function of (counts, knn, t, power), for one table: its graphs are kept between calls.

    The graph is built on the square roots of the normalised counts, as its authors advise. A `power` of 1/2
    diffuses those roots and squares the result, and 1 diffuses the normalised counts themselves.
    """
    from magic import MAGIC

    operator, steps = MAGIC(random_state=0, verbose=0), {}

    @on_occupied_cells
    def magic(counts, knn, t, power):
        normalised = normalise(counts) * np.median(counts.sum(axis=1))
        if knn not in steps:
            steps[knn] = operator.set_params(knn=knn, knn_max=3 * knn).fit(np.sqrt(normalised)).diff_op
        values = normalised**power
        for _ in range(t):
            values = steps[knn] @ values
        return values ** (1 / power)

    return magic


@on_occupied_cells
def nmf_composition(counts, rank):
    "NMF with the KL loss. Its factors hold zeros, so the result needs `smooth`."
    from sklearn.decomposition import NMF

    model = NMF(
        rank, beta_loss="kullback-leibler", solver="mu", init="nndsvda", max_iter=1000, random_state=0
    )
    return model.fit_transform(counts) @ model.components_


@on_occupied_cells
def lda_composition(counts, rank):
    "Latent Dirichlet allocation by batch variational Bayes: the posterior mean of each row."
    from sklearn.decomposition import LatentDirichletAllocation

    # Many short passes fit better than the default 10 long ones, in about the same time.
    model = LatentDirichletAllocation(rank, max_iter=60, max_doc_update_iter=20, random_state=0).fit(counts)
    weights = model.set_params(max_doc_update_iter=200).transform(counts)
    return weights @ normalise(model.components_)


@on_occupied_cells
def pln_composition(counts, rank):
    "Poisson log-normal PCA: the variational posterior mean of the intensities, with depths as offsets."
    import torch
    from pyPLNmodels import PlnPCA

    with torch.random.fork_rng():
        torch.manual_seed(0)
        model = PlnPCA(counts, rank=rank, compute_offsets_method="logsum").fit(maxiter=1000)
    mean = model.latent_variables.double().numpy()
    variance = (model.latent_sqrt_variance**2 @ model.components.T**2).double().numpy()
    return softmax(mean + variance / 2, axis=1)


def multi_replace_composition(counts, delta=None):
    "scikit-bio's multiplicative replacement of zeros by `delta`. An empty row gets the background."
    from skbio.stats.composition import multi_replace

    counts = np.asarray(counts, dtype=float)
    rows = counts.any(axis=1)
    result = np.tile(background(counts), (len(counts), 1))
    result[rows] = multi_replace(counts[rows], delta)
    return result


def run_elsewhere(command, counts, seconds):
    """Run a program that is given a file of the counts, a file for its answer, and the two sizes.

    The files hold float64 row by row. Returns the answer, as a stack of tables, and what was printed.
    """

    def limit():
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 5))

    with TemporaryDirectory() as folder:
        question, answer = Path(folder, "counts"), Path(folder, "answer")
        np.asarray(counts, dtype=float).tofile(question)
        arguments = [*command, question, answer, *map(str, counts.shape)]
        done = subprocess.run(arguments, capture_output=True, text=True, preexec_fn=limit)
        if done.returncode == -signal.SIGXCPU:
            raise OutOfTime(f"not finished in {seconds} CPU seconds")
        if done.returncode:
            raise PeerFailure(done.stderr[-300:])
        return np.fromfile(answer).reshape(-1, *counts.shape), done.stdout


@on_occupied_cells
def zcompositions_composition(counts, method, seconds=20):
    "`cmultRepl` of zCompositions. It refuses a table without zeros, which needs no replacement anyway."
    if counts.all():
        return counts
    if method == "GBM" and np.count_nonzero(counts, axis=0).min() < 2:
        raise PeerFailure("GBM refuses a column with under two positive cells")  # R says so too, but slowly
    (replaced,), _ = run_elsewhere(["Rscript", R_SCRIPT, method], counts, seconds)
    if replaced.min() <= 0:
        raise PeerFailure("the replacements in a row add up to more than 1")
    return replaced


def saver_posterior(counts, seconds=300):
    "The mean and the standard deviation of SAVER's gamma posterior for each proportion."
    return run_elsewhere(["Rscript", R_SCRIPT, "SAVER"], counts, seconds)[0]


@on_occupied_cells
def saver_composition(counts):
    return saver_posterior(counts)[0]
