"""What the panels cost, and where that money goes.

Amounts are whole cents, so that the parts of a cost add up to it exactly.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple, TypeVar

from cutplan import losses, measures
from cutplan.job import Job, Stock
from cutplan.plan import BoardPlan, Pattern

Key = TypeVar("Key")


class Spending(NamedTuple):
    """The cost of panels, by what becomes of their area. `waste` includes the kerf."""

    pieces: int = 0
    surplus: int = 0
    fillers: int = 0
    offcuts: int = 0
    waste: int = 0


def has_costs(job: Job) -> bool:
    return any(stock.cost is not None and not stock.offcut for stock in job.stock)


def is_priced(stock: Stock) -> bool:
    """Whether it is known what cutting this stock costs. An offcut was paid for before."""
    return stock.offcut or stock.cost is not None


def price(stock: Stock, panels: int) -> int:
    return round(100 * measures.cost(stock, panels))


def cost(patterns: Iterable[Pattern]) -> int:
    return sum(price(pattern.stock, pattern.count) for pattern in patterns)


def new_panels(patterns: Iterable[Pattern]) -> int:
    return sum(pattern.count for pattern in patterns if not pattern.stock.offcut)


def to_buy(boards: Iterable[BoardPlan]) -> Counter[Stock]:
    """The panels beyond stock that would yield the missing pieces."""
    panels: Counter[Stock] = Counter()
    for board in boards:
        panels.update(dict(board.to_buy))
    return panels


def shared(cents: int, weights: Mapping[Key, float]) -> dict[Key, int]:
    """`cents` in proportion to the weights. The odd cents go to the largest remainders."""
    whole = sum(map(Fraction, weights.values())) or 1
    exact = {key: cents * Fraction(weight) / whole for key, weight in weights.items()}
    parts = {key: int(share) for key, share in exact.items()}
    for key in sorted(parts, key=lambda key: parts[key] - exact[key])[
        : cents - sum(parts.values())
    ]:
        parts[key] += 1
    return parts


def spending(boards: Iterable[BoardPlan]) -> Spending:
    """Each panel's cost is split by area."""
    return Spending(*map(sum, zip(*map(_spending, boards), strict=True)))


def _spending(board: BoardPlan) -> Spending:
    parts = dict.fromkeys(Spending._fields, 0.0)
    for pattern in board.patterns:
        cents = price(pattern.stock, pattern.count)
        for item, count in Counter(piece.item for piece in pattern.pieces).items():
            worth = cents * count * item.area / pattern.stock.area
            wanted = min(item.demand, board.made[item]) / board.made[item]
            parts["pieces"] += worth * wanted
            parts["fillers" if item.filler else "surplus"] += worth * (1 - wanted)
        kept = losses.kept(pattern)
        parts["offcuts"] += cents * kept
        parts["waste"] += cents * max(0.0, pattern.waste.total - kept)
    return Spending(**shared(cost(board.patterns), parts))


def by_product(boards: Iterable[BoardPlan]) -> dict[str | None, int]:
    """The whole cost of each board in each batch, shared by the area of the pieces in demand.

    So no product pays for having landed on a poor pattern. None stands for loose items.
    """
    found: Counter[str | None] = Counter()
    for board in boards:
        areas: dict[str | None, float] = {}
        for item, made in board.made.items():
            if item.demand:
                area = item.area * min(item.demand, made)
                areas[item.product] = areas.get(item.product, 0) + area
        if not areas:
            areas[None] = 1
        found.update(shared(cost(board.patterns), areas))
    return dict(found)
