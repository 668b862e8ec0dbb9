"""Work between matches: benchmarks, optimiser, league, match analysis, Reality Sim."""
