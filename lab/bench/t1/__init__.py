"""The benchmarks of `eleven bench --platform mujoco`. They start the real server themselves."""
