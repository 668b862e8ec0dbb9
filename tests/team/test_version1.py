"""What the first release's `eleven init` wrote. To keep the archive small, it has the policies of type 1 alone."""

import re
import tarfile
from pathlib import Path

from lab.matches.match import play_match
from team.settings.config import load_config
from tests.team.running_team import shipped_config


def test_the_first_release_s_configuration_still_plays_and_scores(tmp_path):
    with tarfile.open(Path(__file__).parents[1] / "data/version1/init.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    path = tmp_path / "team.yaml"
    path.write_text(re.sub(r".*-type[03]\.onnx\n", "", path.read_text()))
    shipped_config()
    config = load_config(path)
    assert all(file.is_relative_to(tmp_path) for file in config.file.files(path))
    goals, _ = play_match({number: config.player(number) for number in (9, 10, 11)}, {}, duration=60).score
    assert goals >= 1
