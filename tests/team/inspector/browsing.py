"""What the tests of the page share."""

import shutil
from contextlib import closing, contextmanager

from playwright.sync_api import expect, sync_playwright

from lab.bench._children import ELEVEN
from lab.bench._staging import await_output
from lab.common.child import Child

ADDRESS = r"http://127\.0\.0\.1:\d+/"
PATIENCE = 120  # seconds, for a loaded machine

# Counts the pixels of a canvas whose red, green and blue pass a test.
PIXELS = """(selector, passes) => {
  const canvas = document.querySelector(selector);
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let count = 0;
  for (let at = 0; at < data.length; at += 4) count += passes(data[at], data[at + 1], data[at + 2]);
  return count;
}"""
OURS = "(r, g, b) => b > 130 && b > 1.15 * g && g > 1.5 * r"  # our blue, in any light

expect.set_options(timeout=1000 * PATIENCE)


@contextmanager
def chromium(needs, *flags):
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    needs(path, "chromium")
    options = {"executable_path": path, "args": ["--disable-background-networking", "--disable-gpu", *flags]}
    with sync_playwright() as playwright, closing(playwright.chromium.launch(**options)) as browser:
        yield browser


@contextmanager
def inspecting(*arguments):
    """Yields the address of `eleven inspect`."""
    with closing(Child([*ELEVEN, "inspect", *map(str, arguments), "--no-browser"])) as inspector:
        yield await_output(inspector, ADDRESS)[0]


def on_pitch(page, canvas, x, y):
    """Where on the page a place is, on a flat canvas that shows the whole of SimSpark's pitch."""
    box = page.locator(canvas).bounding_box()
    scale = min(box["width"] / 32, box["height"] / 21.6)
    return [box["x"] + box["width"] / 2 + scale * x, box["y"] + box["height"] / 2 - scale * y]


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    return download.value.path()


def wait_until(page, condition, *arguments):
    """`condition` is the text of a function in the page. The page's policy forbids Playwright's own way to wait."""
    for _ in range(10 * PATIENCE):
        if page.evaluate(f"values => ({condition})(...values)", list(arguments)):
            return
        page.wait_for_timeout(100)
    raise AssertionError(f"Waited in vain for {condition}")


# Gives the page `app`, and functions with which a script can take it through many moments in one call.
_DRIVING = """async () => {
  const app = (window.app = await (await import("/main.js")).started);
  const { source } = app;
  const text = (selector) => document.querySelector(selector)?.innerText ?? "";
  window.loaded = async () => {
    const isMissing = (block) => source.exists(block) && !source.loaded.has(block);
    while ([-1, 0, 1].some((by) => isMissing(source.block + by)) || source.historyLoaded === false) {
      await Promise.all([source.load(), new Promise((resolve) => setTimeout(resolve))]);
    }
    app.update();
  };
  window.visit = async (time) => {
    app.question.drop();
    source.pause();
    source.seek(time);
    await loaded();
  };
  window.askWhyThatKick = async () => {
    document.querySelector("#caption [data-key=kick]").click();
    await loaded();
    const [why, meant, went] = ["#why-kick", "#ways .meant", "#ways .went"].map(text);
    const chosen = text("#kick #terms tbody td");
    const doing = text("#caption p");
    return { why, meant, went, chosen, doing, time: source.time, label: text("#position") };
  };
}"""


def open_app(page, url):
    page.goto(url)
    page.evaluate(_DRIVING)
