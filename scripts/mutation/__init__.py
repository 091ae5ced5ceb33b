"""The two halves of `scripts/mutate.py`: making mutants, and trying them."""
