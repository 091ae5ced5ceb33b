"""The parts of the benchmark of covariates. `bench_effects.py` runs them all."""
