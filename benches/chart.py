"""Draws the times of two programs against each other, as SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 640, 340, 64, 20, 16, 44


@dataclass(frozen=True)
class Point:
    name: str
    ours: float
    theirs: float


@dataclass(frozen=True)
class Axis:
    """A logarithmic scale from the decades `low` and `high` to the pixels `start` and `end`."""

    low: int
    high: int
    start: float
    end: float

    @classmethod
    def around(cls, seconds: Sequence[float], start: float, end: float) -> "Axis":
        return cls(math.floor(math.log10(min(seconds))), math.floor(math.log10(max(seconds))) + 1, start, end)

    def place(self, decade: float) -> float:
        return round(self.start + (self.end - self.start) * (decade - self.low) / (self.high - self.low), 1)

    def decades(self) -> range:
        return range(self.low, self.high + 1)


def text(x: float, y: float, words: str, anchor: str = "middle", extra: str = "") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}"{extra}>{escape(words)}</text>'


def scatter(points: Sequence[Point], rival: str) -> str:
    """One dot for each point, and a diagonal for each tenfold speed-up."""
    across = Axis.around([point.theirs for point in points], LEFT, WIDTH - RIGHT)
    up = Axis.around([point.ours for point in points], HEIGHT - BOTTOM, TOP)
    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>']
    for decade in across.decades():
        parts.append(f'<path d="M{across.place(decade)} {up.start}V{up.end}" stroke="#ddd"/>')
        parts.append(text(across.place(decade), up.start + 16, f"{10.0**decade:g}"))
    for decade in up.decades():
        parts.append(f'<path d="M{across.start} {up.place(decade)}H{across.end}" stroke="#ddd"/>')
        parts.append(text(across.start - 6, up.place(decade) + 4, f"{10.0**decade:g}", "end"))
    for gain in range(3):
        first, last = max(across.low, up.low + gain), min(across.high, up.high + gain)
        if first < last:
            ends = [f"{across.place(decade)} {up.place(decade - gain)}" for decade in (first, last)]
            parts.append(f'<path d="M{ends[0]}L{ends[1]}" stroke="#888" stroke-dasharray="4 3"/>')
            label = f"{10**gain} times as fast" if gain else "as fast"
            parts.append(text(across.place(last) - 40, up.place(last - gain) + 14, label, "end"))
    for point in points:
        x, y = across.place(math.log10(point.theirs)), up.place(math.log10(point.ours))
        parts.append(f'<circle cx="{x}" cy="{y}" r="4" fill="#1f6fb2" opacity=".7"><title>{escape(point.name)}</title></circle>')
    parts.append(text((across.start + across.end) / 2, HEIGHT - 8, f"{rival}, seconds"))
    parts.append(text(-(up.start + up.end) / 2, 16, "absorb, seconds", extra=' transform="rotate(-90)"'))
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" font-family="sans-serif" font-size="12">'
    return "\n".join([head, *parts, "</svg>\n"])
