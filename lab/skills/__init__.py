"""Measuring and watching one skill of the whole player. The commands and the benchmarks share this."""
