"""The league's MuJoCo server as a process of its own, and its simulation in this one. Both need the `mujoco` extra."""
