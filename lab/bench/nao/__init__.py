"""The benchmarks of `eleven bench` on SimSpark. They play on the arena, or on the server that `--server` names."""
