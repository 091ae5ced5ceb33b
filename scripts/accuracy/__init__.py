"""The parts of the accuracy benchmark. `bench_accuracy.py` runs them all."""
