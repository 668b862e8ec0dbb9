from contextlib import closing

import pytest

from tests.team.inspector.browsing import PATIENCE


@pytest.fixture
def page(browser):
    errors = []
    with closing(browser.new_page(viewport={"width": 1280, "height": 720})) as page:
        page.set_default_timeout(1000 * PATIENCE)
        page.on("pageerror", lambda error: errors.append(error))
        yield page
    assert not errors
