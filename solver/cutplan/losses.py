"""What a pattern really loses, once the offcuts worth keeping are put back in stock."""

from __future__ import annotations

from cutplan.plan import Pattern


def kept(pattern: Pattern) -> float:
    """The share of the panel that is offcuts to keep."""
    return sum(offcut.length * offcut.width for offcut in pattern.offcuts) / pattern.stock.area


def scrap(pattern: Pattern) -> float:
    """Offcut waste (eq. 16) less the offcuts to keep: what goes in the bin, sawdust apart."""
    return max(0.0, pattern.waste.offcut - kept(pattern))


def over_limit(pattern: Pattern) -> bool:
    return round(100 * scrap(pattern), 9) > pattern.settings.waste_limit
