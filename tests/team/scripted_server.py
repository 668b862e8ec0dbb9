"""A SimSpark server with no physics: it joins robots, runs in sync mode or not, and keeps all that they send."""

import re
from contextlib import suppress
from dataclasses import dataclass, field

import trio

from comms.framing import FrameReader, frame

STANDING = "(GYR (n torso) (rt 0.00 0.00 0.00))(ACC (n torso) (a 0.00 0.00 9.81))"
INIT = re.compile(rb"\(init \(unum (\d+)\) \(teamname (\S+?)\)\)")


@dataclass(eq=False)
class Robot:
    stream: trio.SocketStream
    robot_type: int | None = None
    number: int | None = None
    team: str | None = None
    percepts: int = 0  # since it was let in
    answers: list[bytes] = field(default_factory=list)  # to those
    synced: bool = True
    gone: bool = False


class ScriptedServer:
    """`script` maps a number to the frames that it gets in each cycle, in place of a standing robot's percepts."""

    def __init__(self, sync=True, side="left", period=0.02, refuse=(), script=None):
        self.sync, self.side, self.period, self.refuse, self.script = sync, side, period, refuse, script
        self.cycle = 0
        self.robots = []  # of all connections there ever were
        self.most_joining_at_once = 0
        self.scope = trio.CancelScope()

    @property
    def on_field(self):
        return {robot.number: robot for robot in self.robots if robot.percepts and not robot.gone}

    def joins(self, number):
        return sum(robot.number == number for robot in self.robots)

    async def run(self, port=0, *, task_status):
        with self.scope:
            async with trio.open_nursery() as nursery:
                listeners = await trio.open_tcp_listeners(port, host="127.0.0.1")
                self.port = listeners[0].socket.getsockname()[1]
                await nursery.start(trio.serve_listeners, self._listen, listeners)
                task_status.started(self)
                while True:
                    await self._next_cycle()

    async def _next_cycle(self):
        await trio.sleep(self.period)
        while self.sync and any(not robot.synced and not robot.gone for robot in self.robots):
            await trio.sleep(0.002)
        self.cycle += 1
        for robot in self.robots:
            if robot.robot_type is not None and not robot.gone and (payloads := self._percepts(robot)):
                robot.synced = False
                with suppress(trio.BrokenResourceError, trio.ClosedResourceError):
                    await robot.stream.send_all(b"".join(map(frame, payloads)))

    def _percepts(self, robot):
        robot.percepts += robot.number is not None
        if self.script and robot.number:
            steps = self.script[robot.number]
            return steps[robot.percepts - 1] if robot.percepts <= len(steps) else []
        identity = f"(unum {robot.number}) (team {self.side}) " if robot.percepts == 1 else ""
        game = f"(GS {identity}(sl 0) (sr 0) (t 0.00) (pm BeforeKickOff))"
        return [f"(time (now {self.cycle * 0.02:.2f})){game}{STANDING}".encode()]

    async def _listen(self, stream):
        robot, reader = Robot(stream), FrameReader()
        self.robots.append(robot)
        joining = sum(not other.percepts and not other.gone for other in self.robots)
        self.most_joining_at_once = max(self.most_joining_at_once, joining)
        try:
            with suppress(trio.BrokenResourceError):
                async for data in stream:
                    for payload in reader.feed(data):
                        self._obey(robot, payload)
        finally:
            robot.gone = True

    def _obey(self, robot, payload):
        if payload.startswith(b"(scene"):
            robot.robot_type = int(payload[-2:-1])
        elif init := INIT.match(payload):
            if int(init[1]) not in (*self.refuse, *self.on_field):
                robot.number, robot.team = int(init[1]), init[2].decode()
        elif robot.percepts:
            robot.answers.append(payload)
        robot.synced |= payload.endswith(b"(syn)")


async def until(condition, seconds=120):
    """The limit is only there to end a failing test, so it is generous."""
    with trio.fail_after(seconds):
        while not (result := condition()):
            await trio.sleep(0.01)
    return result
