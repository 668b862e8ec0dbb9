"""A server with no physics. It lets a team of either platform join, and counts the answers that move its motors.

Every robot stands still 5 m behind the ball, and sees it. After a few cycles the game is on.
"""

import re
from collections import Counter
from contextlib import suppress

import numpy as np
import trio

from comms.framing import FrameReader, frame
from comms.mujoco.percept_reader import SENSORS
from soccer.competitions import MUJOCO
from soccer.field import CYCLE, LANDMARK_NAMES, LANDMARKS

_CYCLES_BEFORE_KICK_OFF = 10
_NAO_CAMERA = np.array([-5.0, 0.0, 0.5])  # m, in the field's frame

# Vision comes once in so many cycles.
_NAO_VIEW_CYCLES = 3
_T1_VIEW_CYCLES = 2

_NAO_INIT = re.compile(rb"\(init \(unum (\d+)\) \(teamname (\S+?)\)\)")
_T1_INIT = re.compile(rb"\(init T1 (\S+) (\d+)\)")
_LEG_MOTOR = re.compile(rb"\([lr]le\d ")


class StandInServer:
    def __init__(self, platform: str) -> None:
        self.motor_commands: Counter[int] = Counter()  # by shirt number
        self._is_mujoco = platform == MUJOCO.name

    async def serve(self, *, task_status: trio.TaskStatus[int] = trio.TASK_STATUS_IGNORED) -> None:
        """Report a free port on loopback, and serve it until cancelled."""
        listeners = await trio.open_tcp_listeners(0, host="127.0.0.1")
        task_status.started(listeners[0].socket.getsockname()[1])
        await trio.serve_listeners(self._serve_robot, listeners)

    async def _serve_robot(self, stream: trio.SocketStream) -> None:
        """Answer each message with a percept. So each robot has a clock of its own, which its answers move on."""
        frames = FrameReader()
        number = 0
        team = ""
        cycle = 0
        with suppress(trio.BrokenResourceError):
            async for data in stream:
                for payload in frames.feed(data):
                    identity = ""  # SimSpark confirms a robot's number and side once, in answer to `init`
                    if init := _NAO_INIT.match(payload):
                        number, team = int(init[1]), init[2].decode()
                        identity = f"(unum {number}) (team left) "
                    elif init := _T1_INIT.match(payload):
                        number, team = int(init[2]), init[1].decode()
                    elif _LEG_MOTOR.search(payload):
                        self.motor_commands[number] += 1
                    cycle += 1
                    percept = _t1_percept(cycle, team) if self._is_mujoco else _nao_percept(cycle, identity)
                    await stream.send_all(frame(percept.encode()))
                await trio.sleep(CYCLE)


def _game(cycle: int) -> tuple[str, str]:
    """Return the game's time and play mode, as a percept writes them."""
    played = cycle - _CYCLES_BEFORE_KICK_OFF
    return (f"{played * CYCLE:.2f}", "PlayOn") if played > 0 else ("0.00", "BeforeKickOff")


def _nao_percept(cycle: int, identity: str) -> str:
    time, mode = _game(cycle)
    return (
        f"(time (now {cycle * CYCLE:.2f}))(GS {identity}(sl 0) (sr 0) (t {time}) (pm {mode}))"
        "(GYR (n torso) (rt 0.00 0.00 0.00))(ACC (n torso) (a 0.00 0.00 9.81))"
        f"{'' if cycle % _NAO_VIEW_CYCLES else _NAO_VISION}"
    )


def _t1_percept(cycle: int, team: str) -> str:
    time, mode = _game(cycle)
    joints = "".join(f"(HJ (n {name})(ax 0.0)(vx 0.0))" for name in SENSORS)
    return (
        f"(time (now {cycle * CYCLE:.2f}))(GS (t {time})(pm {mode})(tl {team})(sl 0)(sr 0))"
        "(quat (n torso_quat) (q 1.0 0.0 0.0 0.0))(pos (n torso_pos) (p -5.0 0.0 0.65))"
        "(GYR (n torso_gyro) (rt 0.0 0.0 0.0))(ACC (n torso_acc) (a 0.0 0.0 9.81))"
        f"{joints}{'' if cycle % _T1_VIEW_CYCLES else '(See (B (pol 5.0 0.0 -11.0)))'}"
    )


def _seen_by_nao(name: str, place: np.ndarray) -> str:
    """Write how a NAO that faces the opponents' goal sees a point: by its distance, bearing and elevation."""
    x, y, z = place - _NAO_CAMERA
    bearing, elevation = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])
    return f"({name} (pol {np.linalg.norm([x, y, z]):.2f} {bearing:.2f} {elevation:.2f}))"


_IN_VIEW = {name: place for name, place in zip(LANDMARK_NAMES, LANDMARKS, strict=True) if place[0] > 0}
_IN_VIEW["B"] = np.zeros(3)  # the ball
_NAO_VISION = f"(See {' '.join(_seen_by_nao(name, place) for name, place in _IN_VIEW.items())})"
