"""A formation: where each role stands, for any position of the ball."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from basics.arrays import Floats, Ints
from basics.documents import MAX_BYTES
from basics.errors import UserError
from basics.files import read_text
from basics.tuples import make
from soccer.competition import Competition
from soccer.geometry import Point
from strategy.formations.delaunay import interpolate, triangulate
from strategy.formations.formation_file import FormationFile, Role, parse_formation
from strategy.formations.helios import is_helios

KEEPER_ROLE = 0


@dataclass(frozen=True, eq=False)
class Formation:
    """Positions are in metres, in the team's frame. Between the samples they are interpolated over the triangles."""

    roles: tuple[Role, ...]
    by_importance: tuple[int, ...]  # indices of the roles, the most important first
    hero_role: int  # the field role that is nearest the ball on average; the Hero takes it
    balls: Floats  # (samples, 2)
    positions: Floats  # (samples, roles, 2)
    triangles: Ints  # (n, 3) indices of samples

    def __post_init__(self) -> None:
        for array in (self.balls, self.positions, self.triangles):
            array.flags.writeable = False  # because all players share them

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Unpickle through the constructor, since an unpickled array would be writable again."""
        return Formation, tuple(vars(self).values())

    @staticmethod
    def of(file: FormationFile) -> "Formation":
        balls = np.array([sample.ball for sample in file.samples], float)
        positions = np.array([[sample.positions[role.name] for role in file.roles] for sample in file.samples], float)
        by_importance = sorted(range(len(file.roles)), key=lambda index: -file.roles[index].importance)
        mean_distances_to_ball = np.linalg.norm(positions - balls[:, None], axis=2).mean(axis=0)
        mean_distances_to_ball[KEEPER_ROLE] = np.inf
        hero_role = int(mean_distances_to_ball.argmin())
        return Formation(file.roles, tuple(by_importance), hero_role, balls, positions, triangulate(balls))

    def at(self, ball: Point) -> list[Point]:
        """Return the position of every role for this ball, in the file's order."""
        positions = interpolate(self.balls, self.triangles, self.positions, float(ball.x), float(ball.y))
        return [make(Point, position) for position in positions.tolist()]


def load_formation(path: Path, competition: Competition) -> Formation:
    """Read a formation's YAML file. Raises `UserError` if it is wrong, or is for another competition."""
    return _parse(read_text(path, MAX_BYTES), str(path), competition)


@lru_cache(maxsize=16)
def _parse(text: str, source: str, competition: Competition) -> Formation:
    """The result is cached, so that a reload spends its time only on the file that was saved."""
    if is_helios(text):
        raise UserError(f"{source} is a HELIOS formation. Import it: eleven formation import {source} -o FILE.yaml")
    return Formation.of(parse_formation(text, source, competition))
