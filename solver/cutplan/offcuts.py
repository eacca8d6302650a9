"""The rectangles that a pattern's cuts leave over."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cutplan import cuts
from cutplan.job import Direction, Settings
from cutplan.sizes import from_ticks, ticks

if TYPE_CHECKING:
    from cutplan.plan import Pattern, Piece

Space = dict[Direction, cuts.Span]


@dataclass(frozen=True)
class Offcut:
    """A leftover worth keeping, placed like a piece."""

    x: float
    y: float
    length: float
    width: float


def worth_keeping(length: float, width: float, settings: Settings) -> bool:
    """Whether a leftover has the minimum size, either way round."""
    sides = sorted((ticks(length), ticks(width)))
    least = sorted((ticks(settings.min_offcut_length), ticks(settings.min_offcut_width)))
    return sides[0] > 0 and sides[0] >= least[0] and sides[1] >= least[1]


def offcuts(pattern: Pattern) -> tuple[Offcut, ...]:
    """The leftovers worth keeping, largest first."""
    settings, trim = pattern.settings, ticks(pattern.settings.trim)
    panel: Space = {
        "length": (trim, ticks(pattern.stock.length) - trim),
        "width": (trim, ticks(pattern.stock.width) - trim),
    }
    found = []
    for space in _leftovers(pattern.pieces, panel, pattern.first_cut, settings):
        (left, right), (top, bottom) = space["length"], space["width"]
        offcut = Offcut(*map(from_ticks, (left, top, right - left, bottom - top)))
        if worth_keeping(offcut.length, offcut.width, settings):
            found.append(offcut)
    return tuple(sorted(found, key=lambda offcut: -offcut.length * offcut.width))


def _leftovers(
    pieces: tuple[Piece, ...],
    space: Space,
    direction: Direction,
    settings: Settings,
    idle: bool = False,
) -> Iterator[Space]:
    """What each stage leaves after its last band. `idle` says the stage before split nothing."""
    length, width = (from_ticks(end - start) for start, end in space.values())
    free = length * width - sum(piece.length * piece.width for piece in pieces)
    if free < 0.999 * settings.min_offcut_length * settings.min_offcut_width:
        return  # true of most parts, and far quicker to tell than their cuts
    side = cuts.across(direction)
    bands = cuts.strips(pieces, direction, settings.kerf)
    yield space | {side: (bands[-1].end + ticks(settings.kerf), space[side][1])}
    if len(bands) > 1 or not idle:
        for band in bands:
            inside = space | {side: (band.start, band.end)}
            yield from _leftovers(band.pieces, inside, side, settings, len(bands) == 1)
