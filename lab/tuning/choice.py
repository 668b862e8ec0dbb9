"""Which settings a search may change, and how far."""

import difflib
import math
from collections.abc import Sequence
from typing import NamedTuple

from basics.arrays import Floats
from basics.errors import UserError, printable
from basics.spelling import folded
from basics.yaml_text import comma_hint
from lab.optimiser.space import Knob
from strategy.settings import Setting, Settings


class Dial(NamedTuple):
    """One setting as a coordinate of the search."""

    start: float
    knob: Knob


def choose_dials(wishes: Sequence[str], settings: Settings) -> dict[str, Dial]:
    """Return a dial for each setting that the `wishes` name, by its key.

    A wish is a key like `marking.distance`, such a key with a range like `=1:2.5`, or a group like `marking`.
    """
    known = {setting.key: setting for setting in settings.listed()}
    dials: dict[str, Dial] = {}
    for wish in wishes:
        typed, _, span = wish.partition("=")
        name = folded(typed).removeprefix("tactics.settings.")
        chosen = [setting for key, setting in known.items() if name in (key, key.partition(".")[0])]
        if not chosen:
            close = difflib.get_close_matches(name, known, n=1)
            hint = f"Did you mean {close[0]}?" if close else "`eleven settings` shows them."
            raise UserError(f"There is no setting '{printable(typed, 60)}'. {hint}")
        dials |= {setting.key: _within(setting, span) if span else _anywhere(setting) for setting in chosen}
    return dict(sorted(dials.items()))


def turned(dials: dict[str, Dial], turns: Floats) -> tuple[dict[str, float], float]:
    """Return the settings' values, and by how much their ranges held them back, squared."""
    results = [dial.knob.turned(dial.start, turn) for dial, turn in zip(dials.values(), turns.tolist(), strict=False)]
    return {key: value for key, (value, _) in zip(dials, results, strict=True)}, sum(excess for _, excess in results)


def _anywhere(setting: Setting) -> Dial:
    """Return a dial over the whole range. That is far wider than is sensible, so the spread follows the value."""
    width = setting.high - setting.low
    spread = min(max(abs(setting.value) / 2, width / 25), width / 8)
    return Dial(setting.value, Knob((), spread, setting.low, setting.high))


def _within(setting: Setting, span: str) -> Dial:
    try:
        low, high = map(float, span.split(":"))
    except ValueError:
        low = high = math.nan
    if not setting.low <= low < high <= setting.high:
        raise UserError(
            f"Give the range of {setting.key} as LOW:HIGH, within {setting.low:g}:{setting.high:g},"
            f" not '{printable(span, 40)}'.{comma_hint(span, 1)}"
        )
    return Dial(setting.value, Knob((), (high - low) / 4, low, high))
