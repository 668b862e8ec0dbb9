"""All that bears on a league's results or on its verdict. Games from other conditions are refused."""

import hashlib

from basics.shipped import SHIPPED_CONFIG
from lab.common.inputs import PartlyShipped, team_inputs
from lab.league.league_file import League
from lab.league.results import Results
from team.settings.config import TeamConfig


def conditions(league: League, teams: dict[str, TeamConfig], results: Results) -> dict[str, object]:
    """Return what the league file and our own `teams` say. Eleven's code is not part of that."""
    found = league.model_dump(include={"duration", "players", "seed", "server", "platform", "verdict"})
    found |= {f"teams.{name}": entry.model_dump() for name, entry in league.teams.items()}
    for name, config in teams.items():
        found[f"{name}'s configuration"] = team_inputs(config)
        if (key := f"the configuration of {name}") in results.earlier_inputs:
            found[key] = _as_in_the_first_release(config)
    return found


def _as_in_the_first_release(config: TeamConfig) -> object:
    """Return one digest of all the team's files, as the first release kept it. An upgrade may change shipped files."""
    files = [path for path in config.files() if path.is_file()]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()
    return PartlyShipped(digest, {}) if any(path.is_relative_to(SHIPPED_CONFIG) for path in files) else digest
