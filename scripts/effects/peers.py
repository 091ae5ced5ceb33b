"""Other tests of differential abundance. Each takes a problem and gives p-values and q-values."""

import os
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

# One R process serves every problem: it reads a method and a folder, and answers with one line.
R_SERVER = r"""
set.seed(0)
orders <- file("stdin", "r")
while (length(order <- readLines(orders, 2))) {
  counts <- t(as.matrix(read.csv(file.path(order[2], "counts.csv"), row.names = 1)))
  sheet <- read.csv(file.path(order[2], "sheet.csv"), row.names = 1, stringsAsFactors = TRUE)
  seen <- counts[rowSums(counts) > 0, ]
  others <- setdiff(names(sheet), "group")
  answer <- tryCatch({
    capture.output(found <- if (order[1] == "LinDA") {
      formula <- paste("~", paste(names(sheet), collapse = "+"))
      fit <- MicrobiomeStat::linda(seen, sheet, formula, verbose = FALSE)$output$groupb
      data.frame(p = fit$pvalue, q = fit$padj, row.names = rownames(fit))
    } else {
      fit <- GUniFrac::ZicoSeq(sheet, seen, "group", if (length(others)) others, verbose = FALSE)
      data.frame(p = fit$p.raw, q = fit$p.adj.fdr)
    })
    write.csv(found, file.path(order[2], "found.csv"))
    "done"
  }, error = function(error) gsub("\n", " ", conditionMessage(error)))
  cat(answer, "\n", sep = "")
  flush(stdout())
}
"""


def with_q(p):
    p = np.nan_to_num(np.asarray(p), nan=1.0)
    return p, stats.false_discovery_control(p)


def log_ratios(problem):
    "The two groups' centred log-ratios. Each batch is centred, and each cluster is averaged."
    logs = np.log(problem.counts + 0.5)
    logs, group = logs.sub(logs.mean(axis=1), axis=0), problem.covariates["group"]
    if "batch" in problem.covariates:
        logs -= logs.groupby(problem.covariates["batch"]).transform("mean")
    if problem.cluster is not None:
        logs, group = logs.groupby(problem.cluster).mean(), group.groupby(problem.cluster).first()
    return logs[group == "b"].to_numpy(), logs[group == "a"].to_numpy()


def welch(problem):
    return with_q(stats.ttest_ind(*log_ratios(problem), equal_var=False).pvalue)


def wilcoxon(problem):
    return with_q(stats.mannwhitneyu(*log_ratios(problem)).pvalue)


def pydeseq2(problem):
    from pydeseq2.dds import DeseqDataSet
    from pydeseq2.default_inference import DefaultInference
    from pydeseq2.ds import DeseqStats

    shared = {"inference": DefaultInference(n_cpus=1), "quiet": True}
    data = DeseqDataSet(
        counts=problem.counts,
        metadata=problem.covariates,
        design="~" + "+".join(problem.covariates),
        size_factors_fit_type="poscounts",
        **shared,
    )
    data.deseq2()
    test = DeseqStats(data, contrast=["group", "b", "a"], alpha=0.1, **shared)
    test.summary()
    return test.results_df["pvalue"], test.results_df["padj"]


def ancombc(problem):
    from skbio.stats.composition import ancombc

    fit = ancombc(problem.counts + 1, problem.covariates, "+".join(problem.covariates))
    found = fit.result.xs("group[T.b]", level=1)
    return with_q(found["pvalue"].reindex(problem.counts.columns))


@cache
def r_server():
    command = [os.environ.get("RSCRIPT", "Rscript"), "-e", 'eval(parse(text = Sys.getenv("R_SERVER")))']
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    return subprocess.Popen(command, text=True, env=os.environ | {"R_SERVER": R_SERVER}, **pipes)


def in_r(method, problem):
    with tempfile.TemporaryDirectory() as folder:
        problem.counts.to_csv(Path(folder, "counts.csv"))
        problem.covariates.to_csv(Path(folder, "sheet.csv"))
        print(method, folder, sep="\n", file=r_server().stdin, flush=True)
        if (answer := r_server().stdout.readline().strip()) != "done":
            raise RuntimeError(answer or "R has stopped")
        found = pd.read_csv(Path(folder, "found.csv"), index_col=0).reindex(problem.counts.columns)
    return found["p"], found["q"]


QUICK = {"Welch": welch, "Wilcoxon": wilcoxon}
SLOW = {
    "LinDA": lambda problem: in_r("LinDA", problem),
    "ANCOM-BC": ancombc,
    "ZicoSeq": lambda problem: in_r("ZicoSeq", problem),
    "PyDESeq2": pydeseq2,
}
