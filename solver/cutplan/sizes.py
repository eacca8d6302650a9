"""Sizes as whole ticks, so that no comparison depends on float noise."""

from __future__ import annotations

DECIMALS = 6  # enough for 1/64 inch
TICKS = 1_000_000


def ticks(size: float) -> int:
    return round(size * TICKS)


def from_ticks(count: int) -> float:
    """The size, as an int where it is whole, so that files read `600` and not `600.0`."""
    return count // TICKS if count % TICKS == 0 else count / TICKS


def size_text(size: float) -> str:
    return f"{size:.{DECIMALS}f}".rstrip("0").rstrip(".")
