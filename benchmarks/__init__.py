"""Benchmarks: run them with `make benchmark` and `make stress`."""
