"""Record what a release promises: `python scripts/pin_release.py FOLDER`, with that release installed.

It saves one small fit of each kind with its results, and lists the public names and the command's flags.
`nbs/checks/release.ipynb` holds every later version to them. A folder is written once, and never again.
"""

import argparse
import inspect
import json
import warnings
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd

import ukla_nb as ukla
from ukla_nb.cli.flags import build_parser

TABLES = ("composition", "intensity", "clr", "counts", "scores", "loadings", "singular_values", "shares")
SETTINGS = ("model", "penalty", "lam", "rank", "gap", "converged")


def parameters(member):
    "The name, kind and default of each parameter, or None for what users do not call."
    if (
        not callable(member)
        or member is ukla.Fit
        or (inspect.isclass(member) and issubclass(member, Exception))
    ):
        return None
    found = inspect.signature(member).parameters.values()
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def public_names(module=ukla):
    "Every public name below `module`, with its parameters."
    names = {}
    for name in module.__all__:
        member, path = getattr(module, name), f"{module.__name__}.{name}"
        if inspect.ismodule(member):
            names |= public_names(import_module(path))
            continue
        names[path] = parameters(member)
        for base in member.__mro__ if inspect.isclass(member) else ():
            for own in vars(base) if base.__module__.startswith("ukla_nb") else ():
                if not own.startswith(("_", "set_")):  # scikit-learn generates the setters
                    names[f"{path}.{own}"] = parameters(getattr(member, own))
    return names


def command_flags():
    "Each flag of `ukla denoise`, with the number of values that it takes and its choices."
    command = build_parser()._subparsers._group_actions[0].choices["denoise"]
    return {
        flag: {"nargs": action.nargs, "choices": list(action.choices or ())}
        for action in command._actions
        for flag in action.option_strings
    }


def kinds_of_fit():
    "For each kind, the counts and the options."
    rng = np.random.default_rng(0)
    low_rank = ukla.datasets.log_linear(m=40, k=12, depth=300, rank=2).truth
    Y = rng.poisson(300 * low_rank * rng.gamma(4, 1 / 4, low_rank.shape)).astype(float)
    gaps = np.where(rng.random(Y.shape) < 0.1, np.nan, Y)
    days = pd.MultiIndex.from_product(
        [["é", "树"], pd.date_range("2024-01-01", periods=20)], names=["site", None]
    )
    odd = pd.Index([1, "1", 2.5, ("a", 1), None, "=1+1", "", " ", b"x", -3, "a\nb", "ß"], name="taxon")
    return {
        "default": (Y, {}),
        "clustered": (ukla.datasets.case1(m=40, k=12, depth=30).counts, {}),
        "centered": (Y, {"penalty": "centered"}),
        "weighted": (Y, {"penalty": "weighted"}),
        "adaptive": (Y, {"penalty": "adaptive"}),
        "poisson": (Y, {"model": "poisson"}),
        "missing": (gaps, {}),
        "subsample": (Y, {"subsample": 25}),
        "labels": (pd.DataFrame(Y, days, odd), {}),
    }


def results(fit):
    "What a fit gives, as plain values."
    tables = {name: np.asarray(getattr(fit, name)) for name in TABLES}
    tables["transformed"] = np.asarray(fit.transform(np.nan_to_num(np.asarray(fit.counts))[:4] + 1))
    return tables | {"risk": fit.risk.to_json(), "settings": json.dumps([getattr(fit, s) for s in SETTINGS])}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a new folder")
    folder = parser.parse_args().folder
    folder.mkdir(parents=True)
    surface = {"names": public_names(), "flags": command_flags()}
    lines = [f"{json.dumps(k)}: {json.dumps(v)}" for part in surface.values() for k, v in part.items()]
    (folder / "surface.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    warnings.simplefilter("ignore", UserWarning)
    for name, (counts, options) in kinds_of_fit().items():
        fit = ukla.denoise(counts, progress=False, **options)
        fit.save(folder / f"{name}.ukla")
        np.savez_compressed(folder / f"{name}.npz", **results(fit))
