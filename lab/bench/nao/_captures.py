"""What localization is measured on: the captures in `--data`, or else fresh runs of our own player."""

from collections.abc import Iterator

from basics.progress import progress
from lab.bench import Options
from lab.replay.captures import Capture, read_capture
from lab.replay.report import warn
from lab.replay.tour import tour
from lab.rig.trial import open_rig
from team.settings.config import TeamConfig
from team.settings.simspark import nao_types

_ROUNDS = 2  # for each robot type


def captures(options: Options, config: TeamConfig) -> Iterator[Capture]:
    paths = sorted(options.data.glob("*.jsonl*")) if options.data else []
    players = nao_types(config)
    count = 1 if options.quick else len(paths or players)
    with progress("Replaying", count) as advance:
        for index in range(count):
            if paths:
                capture = read_capture(paths[index], warn)
                yield capture._replace(frames=list(capture.frames))
            else:
                with open_rig(players[index].robot_type, options.server) as rig:
                    capture = tour(rig, players[index], 1 if options.quick else _ROUNDS, options.seed + index)
                yield capture
            advance()
