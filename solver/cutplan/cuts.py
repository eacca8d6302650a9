"""The tree of cuts that a layout implies: strips, their sections, and groups."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cutplan.job import Direction
from cutplan.sizes import ticks

if TYPE_CHECKING:
    from cutplan.plan import Piece

Span = tuple[int, int]  # start and end, in ticks


@dataclass(frozen=True)
class Band:
    """Pieces between two neighbouring edge-to-edge cuts that run along `direction`."""

    direction: Direction
    start: int
    end: int
    pieces: tuple[Piece, ...]


def across(direction: Direction) -> Direction:
    return "width" if direction == "length" else "length"


def span(piece: Piece, direction: Direction) -> Span:
    """Where a piece lies along one side of the panel."""
    start, size = (piece.x, piece.length) if direction == "length" else (piece.y, piece.width)
    return ticks(start), ticks(start) + ticks(size)


def strips(pieces: Iterable[Piece], direction: Direction, kerf: float) -> list[Band]:
    """Split wherever the blade can run along `direction` from edge to edge.

    Splitting each band again in the other direction gives the next stage.
    """
    blade, side = ticks(kerf), across(direction)
    found: list[tuple[list[int], list[Piece]]] = []
    for (start, end), piece in sorted(((span(p, side), p) for p in pieces), key=lambda e: e[0]):
        if not found or start >= found[-1][0][1] + blade:
            found.append(([start, end], []))
        limits, members = found[-1]
        limits[1] = max(limits[1], end)
        members.append(piece)
    return [Band(direction, start, end, tuple(members)) for (start, end), members in found]


def groups(bands: Iterable[Band]) -> list[list[Band]]:
    """Strips that share every cross-cut position, and so go through the saw together."""
    found: dict[frozenset[Span], list[Band]] = {}
    for band in bands:
        key = frozenset(span(piece, band.direction) for piece in band.pieces)
        found.setdefault(key, []).append(band)
    return list(found.values())
