"""The stored figures as tables, and the verdict on each target. The pages and `--report` both show these."""

import numpy as np
import pandas as pd

from accuracy.ordination import PCAS
from accuracy.problems import CUT
from accuracy.results import FOLDER, Results

SETS = {"whole": "whole tables", CUT: "tables cut to 300 × 200", "simulated": "simulations"}
RANK_FOUR, COVERAGE = ["rank4", "rank4_noisy"], (86, 94)
GROUPS = ["all", "rare", "zero", "deep"]


def load(part, folder=FOLDER):
    "The default's rows from `folder`, beside the other methods' stored rows for the same counts."
    own, stored = (Results(place / f"{part}.csv", []).read() for place in (folder, FOLDER))
    own = own[own["method"] == "default"]
    others = stored[(stored["method"] != "default") & stored["digest"].isin(own["digest"])]
    rows = pd.concat([own, others], ignore_index=True)
    for name in rows.columns.difference(["digest", "version"]):
        numbers = pd.to_numeric(rows[name], errors="coerce")
        if (numbers.notna() | rows[name].isin(["", np.nan])).all() and name != "note":
            rows[name] = numbers
    return rows


def by_method(rows, index, values):
    "The mean over seeds, with a column for each method. It is NaN unless every seed gave a figure."
    means = rows.groupby([*index, "method"])[values].agg(lambda seeds: seeds.mean(skipna=False))
    return means.unstack("method").rename_axis(columns=None)


def kl_errors(rows):
    return by_method(rows.assign(error=rows["cross_entropy"] - rows["entropy"]), ["kind", "table"], "error")


def geometric_mean(ratios):
    return np.exp(np.log(ratios).mean())


def verdicts(lines):
    table = pd.DataFrame(lines, columns=["target", "measured", "verdict"]).set_index("target")
    return table.assign(verdict=np.where(table["verdict"], "met", "MISSED"))


def against_release(rows):
    "For each table: both errors and their ratio, and both ranks and times."
    errors = kl_errors(rows)
    columns = {"error": errors["default"], "release's": errors["release"]}
    columns["ratio"] = errors["default"] / errors["release"]
    for name in ("rank", "seconds"):
        figures = by_method(rows, ["kind", "table"], name)
        columns |= {name: figures["default"], f"release's {name}": figures["release"]}
    return pd.DataFrame(columns)


def error_targets(rows):
    table, lines = against_release(rows), []
    for kind in SETS:
        if len(ratios := table.query("kind == @kind")["ratio"].dropna()):
            mean, worst = geometric_mean(ratios), ratios.idxmax()[1]
            lines += [
                (f"Error ratio on {SETS[kind]}: geometric mean at most 1", f"{mean:.3f}", mean <= 1),
                (f"Error ratio on {SETS[kind]}: aim of 0.95", f"{mean:.3f}", mean <= 0.95),
                (f"Error ratio on {SETS[kind]}: none above 1.05", f"{ratios.max():.3f} ({worst})",
                 ratios.max() <= 1.05),
            ]  # fmt: skip
    return verdicts(lines)


def time_targets(rows):
    "One for each whole table on which the release took over a minute."
    slow, lines = against_release(rows).query("kind == 'whole' and `release's seconds` > 60"), []
    for (_, table), row in slow.iterrows():
        share = row["seconds"] / row["release's seconds"]
        measured = f"{share:.3f}" if np.isfinite(row["release's"]) else f"under {share:.3f}"
        lines.append((f"Time on {table}: at most 0.1 of the release's", measured, share <= 0.1))
    return verdicts(lines)


def convergence_targets(folder=FOLDER):
    halves = [row for row in load("accuracy", folder).to_dict("records") if row["kind"] == "whole"]
    whole = [row for row in load("ordination", folder).to_dict("records") if row["depth"] == "full"]
    whole += load("convergence", folder).to_dict("records")
    lines = []
    for name, rows in {"half of its counts": halves, "all of its counts": whole}.items():
        if fits := [row for row in rows if row["method"] == "default"]:
            failed = [row["table"] for row in fits if row["converged"] != "True"]
            measured = ", not ".join([f"{len(fits) - len(failed)} of {len(fits)}", *failed])
            lines.append((f"Converges on every whole table, with {name}", measured, not failed))
    return verdicts(lines)


def interval_targets(rows):
    "Every seed must meet a target."
    truths, lines = rows.pivot(index=["truth", "seed"], columns="method").groupby("truth"), []
    for truth, seeds in truths:
        if truth not in (*RANK_FOUR, "overdispersed"):
            continue
        rank, covered = seeds["rank", "default"], seeds["covered_all", "default"]
        width = seeds["width_all", "default"] / seeds["width_all", "jeffreys"]
        least, most = (4, 8) if truth in RANK_FOUR else (0, 2)
        for target, figures, digits, met in [
            (f"rank {least} to {most}", rank, 0, rank.between(least, most)),
            ("covers 86 to 94%", covered, 1, covered.between(*COVERAGE)),
            ("width under 1 × Jeffreys'", width, 2, width < 1),
        ]:
            lines.append((f"{truth}: {target}", ", ".join(f"{x:.{digits}f}" for x in figures), met.all()))
    return verdicts(lines)


def ordination_gaps(rows):
    "The agreement of each method, and the default's less the best PCA's."
    table = by_method(rows, ["depth", "table"], "agreement")[["default", *PCAS]]
    return table.assign(gap=(table["default"] - table[list(PCAS)].max(axis=1)).round(2))


def ordination_targets(rows):
    lines = []
    for depth, gaps in ordination_gaps(rows)["gap"].groupby("depth"):
        close, ahead, count = (gaps >= -1).sum(), (gaps > 0).sum(), len(gaps)
        worst = f"{close} of {count}; worst {gaps.min():+.1f} ({gaps.idxmin()[1]})"
        lines += [
            (f"At {depth} depth: within 1 point of the best PCA on every table", worst, close == count),
            (
                f"At {depth} depth: ahead of the best PCA on most tables",
                f"{ahead} of {count}",
                ahead > count / 2,
            ),
        ]
    return verdicts(lines)


def coverage(rows):
    "For each truth and group of cells: the default's range over the seeds, and a verdict."

    def judged(covered):
        verdict = "met" if covered.between(*COVERAGE).all() else "MISSED"
        return f"{covered.min():.1f} to {covered.max():.1f}: {verdict}" if covered.notna().any() else "none"

    own = rows[rows["method"] == "default"].groupby("truth")
    return pd.DataFrame({group: own[f"covered_{group}"].agg(judged) for group in GROUPS})


def report(folder):
    "Print the figures and the verdicts for whichever parts `folder` has."
    for part, views in {
        "accuracy": (against_release, error_targets, time_targets),
        "intervals": (coverage, interval_targets),
        "ordination": (ordination_gaps, ordination_targets),
    }.items():
        if len(rows := load(part, folder)):
            print(*(view(rows).round(3).to_string() for view in views), sep="\n\n", end="\n\n")
    print(convergence_targets(folder).to_string())
