"""The one home of each formula. Equation numbers are Rangel and Figueiredo's."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from cutplan.job import Item, Stock
from cutplan.sizes import ticks
from cutplan.steps import Step, Trim, steps

if TYPE_CHECKING:
    from cutplan.plan import Pattern

METRES = {"mm": 0.001, "in": 0.0254}  # in one of each unit


class Waste(NamedTuple):
    """Fractions of a panel's area."""

    total: float
    offcut: float

    @property
    def kerf(self) -> float:
        return self.total - self.offcut


class Spread(NamedTuple):
    max: float
    mean: float
    min: float


def waste(
    pieces: Iterable[tuple[float, float, int]], length: float, width: float, kerf: float
) -> Waste:
    """Total waste (eq. 4) and offcut waste (eq. 16) of pieces given as length, width, count."""
    sizes = [(ticks(along), ticks(across), count) for along, across, count in pieces]
    panel, blade = ticks(length) * ticks(width), ticks(kerf)
    bare = sum(along * across * count for along, across, count in sizes)
    cut = sum((along + blade) * (across + blade) * count for along, across, count in sizes)
    return Waste((panel - bare) / panel, max(0, panel - cut) / panel)


def spread(patterns: Iterable[Pattern], measure: Callable[[Pattern], float]) -> Spread:
    """A measure over patterns. The mean is weighted by panels, as in the paper."""
    values = [(measure(pattern), pattern.count) for pattern in patterns]
    if not values:
        return Spread(0, 0, 0)
    mean = sum(value * count for value, count in values) / sum(count for _, count in values)
    return Spread(max(values)[0], mean, min(values)[0])


def stack(thickness: float | None, max_stack: float) -> int:
    """Panels that the saw cuts at once; one where the thickness is unknown."""
    return max(1, ticks(max_stack) // ticks(thickness)) if thickness else 1


def cycles(panels: int, stack: int) -> int:
    return -(-panels // stack)


def cost(stock: Stock, panels: int) -> float:
    """What these panels cost, as far as that is known. An offcut was paid for before."""
    return 0 if stock.offcut else panels * (stock.cost or 0)


def surplus(item: Item, made: int) -> int:
    return 0 if item.filler else max(0, made - item.demand)


def stacks(panels: int, stack: int) -> list[tuple[int, int]]:
    """How a pattern's panels go through the saw, as (cycles, panels in each): full stacks first."""
    full, rest = divmod(panels, stack)
    return [(times, height) for times, height in ((full, stack), (1, rest)) if times and height]


def waste_with_surplus(pattern: Pattern, made: Mapping[Item, int]) -> float:
    """Total waste, with surplus pieces counted as lost. An item's surplus is shared among the
    patterns that cut it, by their pieces."""
    pieces = Counter(piece.item for piece in pattern.pieces)
    lost = sum(
        item.area * count * surplus(item, made[item]) / made[item] for item, count in pieces.items()
    )
    return pattern.waste.total + lost / pattern.stock.area


class SawWork(NamedTuple):
    """What a pattern's whole run asks of the saw."""

    metres: float
    stops: int
    seconds: float


def saw_work(pattern: Pattern, done: Iterable[Trim | Step] | None = None) -> SawWork:
    """`done` is the pattern's steps, for a caller that has them already.

    The paper defines a cycle as the run of settings for one stack, and gives each stage its own
    stops. So they are set in every cycle, except where one is already at the size wanted.
    """
    settings, stock = pattern.settings, pattern.stock
    length = 0.0
    sizes: dict[int, list[float]] = {}
    for step in steps(pattern, outputs=False) if done is None else done:
        if isinstance(step, Trim):
            length += 2 * (stock.length + step.panel.width)
            continue
        reach = sum(place.along(step.direction) for place in step.loads)
        length += reach * sum(stop.cuts for stop in step.stops)
        sizes.setdefault(step.stage, []).extend(stop.size for stop in step.stops)
    stops = 0
    for stage in sizes.values():
        changes = sum(one != other for one, other in pairwise(stage))
        stops += 1 + changes * pattern.cycles + (stage[-1] != stage[0]) * (pattern.cycles - 1)
    metres = length * METRES[settings.unit] * pattern.cycles
    return SawWork(metres, stops, 60 * metres / settings.blade_speed + stops * settings.stop_time)


def saw_time(pattern: Pattern) -> float:
    """Seconds of cutting and of setting stops, for all of a pattern's cycles."""
    return saw_work(pattern).seconds
