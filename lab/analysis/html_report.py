"""Reports as one HTML page with inline drawings. It has no scripts and loads nothing."""

from collections.abc import Sequence
from html import escape

import numpy as np

from basics.arrays import Floats
from comms.monitor.events import Kind
from lab.analysis.formats import describe, half_tables, headline, player_table, team_table
from lab.analysis.report import Report
from soccer.competition import Field
from soccer.play_modes import Side

_HEAD = """<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Match analysis</title><style>
:root { color-scheme: light dark; font: 15px/1.4 system-ui, sans-serif }
body { max-width: 68rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
section + section { border-top: 1px solid #8888; margin-top: 3rem }
h1 { margin-bottom: 0 } .log, figcaption { color: #888 } .warning { border-left: 4px solid #d33; padding-left: .6rem }
.left { color: #2f7ed8 } .right { color: #e07b20 } .ball { color: #2e9e5b }
.scroll { overflow-x: auto; overflow-wrap: normal } table { border-collapse: collapse; margin: 1rem 0 }
td, th { padding: .15rem .7rem; text-align: right; border-bottom: 1px solid #8884; white-space: nowrap }
td:first-child, th:first-child { text-align: left }
svg { display: block; width: 100%; fill: currentColor } svg text { font-size: 12px } .timeline { min-width: 44rem }
.rule { fill: none; stroke: #8889; vector-effect: non-scaling-stroke } .course { stroke: #2e9e5b; stroke-width: 1.5 }
.maps { display: grid; gap: .8rem; grid-template-columns: repeat(auto-fill, minmax(17rem, 1fr)) } figure { margin: 0 }
.tables { display: flex; flex-wrap: wrap; gap: 0 2rem }
.small { grid-template-columns: repeat(auto-fill, minmax(9rem, 1fr)); margin-bottom: 2rem }
</style>"""
_ROWS = (Kind.GOAL, Kind.SHOT, Kind.PASS, Kind.KICK, Kind.RESTART, Kind.FOUL, Kind.FALL)

# The timeline's layout, in the units of its drawing.
_LEFT_EDGE = 110
_WIDTH = 870
_ROW_HEIGHT = 24
_COURSE_HEIGHT = 110


def as_html(reports: Sequence[Report]) -> str:
    return _HEAD + "".join(map(_section, reports)) + "</html>\n"


def _section(report: Report) -> str:
    warnings = "".join(f'<p class="warning">{escape(warning)}</p>' for warning in report.warnings)
    goals = "".join(f"<li>{escape(describe(each, report))}</li>" for each in report.events if each.kind is Kind.GOAL)
    left, right = (f'<b class="{side.value}">{escape(report.name(side))}</b>' for side in Side)
    maps = [_heat_map(report.pitch, _team_heat(report, side), side.value, report.name(side)) for side in Side]
    maps.append(_heat_map(report.pitch, report.ball_heat.seconds, "ball", "The ball in play"))
    return (
        f'<section><h1>{escape(headline(report))}</h1><p class="log">{escape(report.log)}</p>{warnings}<ul>{goals}</ul>'
        f'<div class="tables">{"".join(map(_table, [team_table(report), *half_tables(report)]))}</div>'
        f"<h2>Timeline</h2><p>In each row {left} is above and {right} below.</p>"
        f"{_timeline(report)}<h2>Heat maps</h2><p>{left} attacks to the right. Stronger colour is more time.</p>"
        f'<div class="maps">{"".join(maps)}</div>'
        f"<h2>Players</h2>{''.join(_players(report, side) for side in Side)}</section>"
    )


def _players(report: Report, side: Side) -> str:
    maps = (
        _heat_map(report.pitch, report.players[each].heat.seconds, side.value, str(each.number))
        for each in report.shirts(side)
    )
    return f'{_table(player_table(report, side))}<div class="maps small">{"".join(maps)}</div>'


def _table(rows: Sequence[Sequence[str]]) -> str:
    def line(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    return f'<div class="scroll"><table>{line(rows[0], "th")}{"".join(line(r, "td") for r in rows[1:])}</table></div>'


def _timeline(report: Report) -> str:
    """Draw a row of marks for each kind of event, above the ball's way up and down the field."""

    def across(time: float) -> float:
        return round(_LEFT_EDGE + _WIDTH * (time - report.start) / max(report.end - report.start, 1), 1)

    top = _ROW_HEIGHT * len(_ROWS) + 12
    middle = top + _COURSE_HEIGHT / 2
    bottom = top + _COURSE_HEIGHT
    labels = [(kind.title(), _ROW_HEIGHT * (row + 0.5)) for row, kind in enumerate(_ROWS)]
    labels += [(f"{report.name(Side.RIGHT)[:10]}'s goal", top), ("Ball", middle)]
    labels += [(f"{report.name(Side.LEFT)[:10]}'s goal", bottom)]
    parts = [
        f'<text y="{y + 4}">{escape(text)}</text><path class="rule" d="M{_LEFT_EDGE} {y}h{_WIDTH}"/>'
        for text, y in labels
    ]
    for time in np.linspace(report.start, report.end, 7):
        parts.append(f'<text x="{across(time)}" y="{bottom + 22}" text-anchor="middle">{time:.0f} s</text>')
    per_metre = _COURSE_HEIGHT / 2 / report.pitch.half_length
    points = " ".join(f"{across(t)},{middle - x * per_metre:.1f}" for t, x in report.ball_course)
    parts.append(f'<polyline class="rule course" points="{points}"/>')
    for event in report.events:
        y = _ROW_HEIGHT * (_ROWS.index(event.kind) + 0.5) - 4.5 * event.side.sign
        parts.append(
            f'<circle class="{event.side.value}" cx="{across(event.time)}" cy="{y}" r="4">'
            f"<title>{escape(describe(event, report))}</title></circle>"
        )
    return f'<div class="scroll"><svg class="timeline" viewBox="0 0 1000 {bottom + 30}">{"".join(parts)}</svg></div>'


def _team_heat(report: Report, side: Side) -> Floats:
    return sum((report.players[shirt].heat.seconds for shirt in report.shirts(side)), 0 * report.ball_heat.seconds)


def _heat_map(pitch: Field, seconds: Floats, colour: str, caption: str) -> str:
    """Draw a heat map. Colour goes with the square root of time, or a goalkeeper's square would hide all others."""
    rows, columns = seconds.shape
    cells = "".join(
        f'<rect x="{column - columns // 2}" y="{rows // 2 - 1 - row}" width="1" height="1"'
        f' opacity="{(seconds[row, column] / seconds.max()) ** 0.5:.2f}"/>'
        for row, column in np.argwhere(seconds)
    )
    return (
        f'<figure><svg class="{colour}" viewBox="{-columns / 2 - 0.2} {-rows / 2 - 0.2} {columns + 0.4} {rows + 0.4}">'
        f"{cells}{_markings(pitch)}</svg><figcaption>{escape(caption)}</figcaption></figure>"
    )


def _markings(pitch: Field) -> str:
    x, y = pitch.half_length, pitch.half_width
    depth = pitch.penalty_area_depth
    side = pitch.penalty_area_half_width
    areas = "".join(f"M{end * x} {-side}h{-end * depth}V{side}H{end * x}" for end in (-1, 1))
    lines = f"M{-x} {-y}H{x}V{y}H{-x}ZM0 {-y}V{y}{areas}"
    return f'<path class="rule" d="{lines}"/><circle class="rule" r="{pitch.circle_radius}"/>'
