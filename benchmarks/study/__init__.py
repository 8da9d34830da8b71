"""The simulation study: the paper's tables and the size of each method. Run `python -m benchmarks.study`."""
