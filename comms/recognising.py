"""Tells what kind of server is behind a port, for a team that could not join there."""

from comms.mujoco.monitor_reader import HEADER
from comms.simspark.commands import SYN, scene_command

# SimSpark answers this with a percept, and gives no team a side for it. The MuJoCo server hangs up.
PROBE = scene_command(0) + SYN


def platform_answering(first_frame: bytes | None) -> str | None:
    """Return the platform that gave this answer to `PROBE`, or None if it is neither.

    `first_frame` is None if the server hung up.
    """
    if first_frame is None:
        return "mujoco"
    return "simspark" if b"(time (now" in first_frame else None


def monitor_port_mistake(first_frame: bytes) -> str | None:
    """Return what to tell the user if this frame came from a monitor port, or else None."""
    if b"(FieldLength" in first_frame[:100]:
        return "it is a monitor port of SimSpark; the agent port is usually 100 lower"
    if first_frame.startswith(HEADER):
        return "it is a monitor port of the MuJoCo server; the agent port is usually 1 lower"
    return None
