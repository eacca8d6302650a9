"""What a panel holds, as far as that can be told without the optimiser."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from cutplan.sizes import TICKS, ticks

Size = tuple[float, float]  # length, width


def most_pieces(piece: Size, panel: Size, kerf: float, rotate: bool) -> int:
    """The most pieces in a two-stage pattern, with the first cuts in either direction."""
    a, b, length, width = (ticks(side) + ticks(kerf) for side in (*piece, *panel))
    if not rotate:
        return (length // a) * (width // b)
    long, short = max(a, b), min(a, b)
    return max(_in_strips(long, short, length, width), _in_strips(long, short, width, length))


def _in_strips(long: int, short: int, along: int, across: int) -> int:
    """Two kinds of strip are enough: wide ones of standing pieces, narrow ones of lying pieces.

    Only a wide strip can mix the two, and there a lying piece takes more room than a standing one.
    """
    return max(
        wide * (along // short) + (across - wide * long) // short * (along // long)
        for wide in range(across // long + 1)
    )


def overhang(piece: Size, panel: Size, rotate: bool) -> float:
    """By how much a piece passes the panel's edge, lying the better way; 0 if it fits."""
    sides = zip(*((sorted(piece), sorted(panel)) if rotate else (piece, panel)), strict=True)
    return max(0, *(ticks(side) - ticks(room) for side, room in sides)) / TICKS


def overloaded(pieces: Iterable[tuple[float, float, int]], panel: Size, kerf: float) -> bool:
    """Whether pieces (length, width, count) surely cannot share a panel. False proves nothing."""
    blade = ticks(kerf)
    length, width = (ticks(side) + blade for side in panel)
    area = placed = 0
    for *sides, count in sorted(pieces, key=lambda piece: -min(piece[:2])):
        short, long = sorted(ticks(side) + blade for side in sides)
        area += short * long * count
        placed += count
        # Every piece so far covers a square of this side, and a grid holds the most squares.
        if placed > (length // short) * (width // short):
            return True
    return area > length * width


def evident_panels(
    pieces: Iterable[tuple[float, float, int]], panel: Size, kerf: float
) -> int | None:
    """The fewest panels, where giving each size its own panels is provably best; else None.

    Each piece must fit the panel, and may rotate.
    """
    counts: Counter[Size] = Counter()
    for length, width, count in pieces:
        counts[max(length, width), min(length, width)] += count

    def area(size: Size) -> int:
        return (ticks(size[0]) + ticks(kerf)) * (ticks(size[1]) + ticks(kerf))

    apart = [-(-count // most_pieces(size, panel, kerf, True)) for size, count in counts.items()]
    by_area = -(-sum(area(size) * count for size, count in counts.items()) // area(panel))
    return sum(apart) if sum(apart) == max([by_area, *apart]) else None
