"""The built-in tasks of `eleven optimise --platform mujoco`: one module each, which defines `TASK`."""
