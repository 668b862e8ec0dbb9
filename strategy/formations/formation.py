"""A formation: where each role stands, for any position of the ball."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from basics.arrays import Floats, Ints
from basics.documents import MAX_BYTES
from basics.errors import UserError
from basics.files import read_text
from soccer.competition import Competition
from soccer.geometry import Point
from strategy.formations.delaunay import interpolate, triangulate
from strategy.formations.formation_file import FormationFile, Role, parse_formation
from strategy.formations.helios import is_helios

KEEPER_ROLE = 0


@dataclass(frozen=True, eq=False)
class Formation:
    roles: tuple[Role, ...]
    by_importance: tuple[int, ...]  # indices of the roles, the most important first
    hero_role: int  # the field role that is nearest the ball on average; the Hero takes it
    balls: Floats  # (samples, 2)
    positions: Floats  # (samples, roles, 2)
    triangles: Ints  # (n, 3) indices of samples

    def __post_init__(self) -> None:
        for array in (self.balls, self.positions, self.triangles):
            array.flags.writeable = False  # all players share them

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Through the constructor, since an unpickled array is writable again."""
        return Formation, tuple(vars(self).values())

    @staticmethod
    def of(file: FormationFile) -> "Formation":
        balls = np.array([sample.ball for sample in file.samples], float)
        positions = np.array([[sample.positions[role.name] for role in file.roles] for sample in file.samples], float)
        order = sorted(range(len(file.roles)), key=lambda index: -file.roles[index].importance)
        distances = np.linalg.norm(positions - balls[:, None], axis=2).mean(axis=0)
        hero_role = int(distances[KEEPER_ROLE + 1 :].argmin()) + KEEPER_ROLE + 1
        return Formation(file.roles, tuple(order), hero_role, balls, positions, triangulate(balls))

    def at(self, ball: Point) -> list[Point]:
        """The position of every role, in the file's order."""
        mixed = interpolate(self.balls, self.triangles, self.positions, float(ball.x), float(ball.y))
        return [Point(x, y) for x, y in mixed.tolist()]


def load_formation(path: Path, competition: Competition) -> Formation:
    return _parse(read_text(path, MAX_BYTES), str(path), competition)


@lru_cache(maxsize=16)
def _parse(text: str, source: str, competition: Competition) -> Formation:
    """Remembered, so that a reload spends its time only on the file that was saved."""
    if is_helios(text):
        raise UserError(f"{source} is a HELIOS formation. Import it: eleven formation import {source} -o FILE.yaml")
    return Formation.of(parse_formation(text, source, competition))
