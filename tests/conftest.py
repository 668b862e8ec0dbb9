import os
import socket
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """Other people's files, in a folder beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("there is no shared/ folder beside the checkout")
    return SHARED


@pytest.fixture(scope="session")
def needs():
    """`needs(found, "package")` skips without a system package, except in CI, where it fails."""

    def check(found, package):
        if not found:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"the system package {package} is not installed")

    return check


@pytest.fixture
def free_port():
    """`free_port()` gives a loopback port that nothing listens on."""

    def find():
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            return probe.getsockname()[1]

    return find
