"""Edge banding: the sizes before and after it, and the metres of each band."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from cutplan.job import Item, Settings
from cutplan.measures import METRES
from cutplan.sizes import TICKS, from_ticks, ticks


class BandUse(NamedTuple):
    edges: int
    metres: float


def finished_size(item: Item, settings: Settings) -> tuple[float, float]:
    """Length and width with the bands on. A band along the width adds to the length."""
    return _grown(item, ticks(settings.band_thickness))


def cut_size(finished: Item, settings: Settings) -> tuple[float, float]:
    """The inverse of `finished_size`: what to cut for an item that holds its finished size.

    A side is zero or less where the bands take all of it.
    """
    return _grown(finished, -ticks(settings.band_thickness))


def _grown(item: Item, band: int) -> tuple[float, float]:
    along, across = _bands(item)
    return (
        from_ticks(ticks(item.length) + band * len(across)),
        from_ticks(ticks(item.width) + band * len(along)),
    )


def _bands(item: Item) -> tuple[list[str], list[str]]:
    """The bands along the length, and those along the width."""
    return (
        [band for band in (item.edge_length_1, item.edge_length_2) if band],
        [band for band in (item.edge_width_1, item.edge_width_2) if band],
    )


def band_use(pieces: Iterable[tuple[Item, int]], settings: Settings) -> dict[str, BandUse]:
    """What so many pieces of each item take of each band: finished edges plus overlength."""
    found: dict[str, tuple[int, int]] = {}
    for item, count in pieces:
        for bands, side in zip(_bands(item), finished_size(item, settings), strict=True):
            each = ticks(side) + ticks(settings.band_overlength)
            for band in bands if count else ():
                edges, length = found.get(band, (0, 0))
                found[band] = edges + count, length + count * each
    metre = TICKS / METRES[settings.unit]
    return {band: BandUse(edges, length / metre) for band, (edges, length) in found.items()}
