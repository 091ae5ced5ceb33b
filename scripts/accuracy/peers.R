# The peers that are written in R, for `run_elsewhere` in peers.py.
# Usage: Rscript peers.R METHOD COUNTS ANSWER ROWS COLUMNS, where METHOD is SAVER or a method of cmultRepl.
arguments <- commandArgs(trailingOnly = TRUE)
shape <- as.integer(arguments[4:5])
counts <- matrix(readBin(arguments[2], "double", prod(shape)), shape[1], shape[2], byrow = TRUE)
set.seed(0)

if (arguments[1] == "SAVER") {
  # SAVER rounds up to three places, in units of the mean size factor. Large units keep six.
  depths <- rowSums(counts)
  fit <- SAVER::saver(Matrix::Matrix(t(counts), sparse = TRUE), size.factor = 1000 * depths / mean(depths))
  answer <- c(fit$estimate, fit$se) / (1000 * mean(depths))
} else {
  answer <- t(zCompositions::cmultRepl(counts, method = arguments[1], z.delete = FALSE, z.warning = 1))
}
writeBin(as.double(answer), arguments[3])
