"""The page's commands for a server's monitor port: kick off, drop the ball, and move the ball or a robot."""

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import BaseRoute, Route

from basics.documents import Model
from basics.errors import UserError
from soccer.figure import figures
from soccer.geometry import Point
from soccer.play_modes import Side
from team.inspector.files import body_of
from team.observation.monitor import MonitorLink

_BEYOND_THE_LINES = 1.0  # m, within which things may be put


class _Ball(Model):
    at: tuple[float, float]  # in the world frame


class _Robot(_Ball):
    side: Side
    number: int
    heading: float  # rad


def referee_routes(monitor: MonitorLink) -> list[BaseRoute]:
    protocol = monitor.protocol
    competition = protocol.competition

    def send(command: bytes) -> Response:
        if not monitor.send(command):
            raise HTTPException(503, "The server's monitor port is not connected.")
        return JSONResponse({})

    def near_the_field(thing: _Ball) -> Point:
        return competition.field.nearest_inside(Point(*thing.at), -_BEYOND_THE_LINES)

    async def kick_off(request: Request) -> Response:
        return send(protocol.kick_off(None))

    async def drop_ball(request: Request) -> Response:
        return send(protocol.drop_ball)

    async def place_ball(request: Request) -> Response:
        ball = await body_of(request, _Ball)
        return send(protocol.place_ball((*near_the_field(ball), competition.field.ball_radius)))

    async def place_robot(request: Request) -> Response:
        robot = await body_of(request, _Robot)
        if robot.number not in competition.numbers:
            raise UserError(f"There is no player {robot.number}.")
        height = max(figure.standing_height for figure in figures(competition))
        return send(protocol.place_robot(robot.side, robot.number, (*near_the_field(robot), height), robot.heading))

    commands = {"kick-off": kick_off, "drop-ball": drop_ball, "ball": place_ball, "robot": place_robot}
    return [Route(f"/api/referee/{name}", command, methods=["POST"]) for name, command in commands.items()]
