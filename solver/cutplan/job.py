"""What is to be cut, from what, and under which rules."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Unit = Literal["mm", "in"]
Method = Literal["best", "tc", "gg"]
Direction = Literal["length", "width"]

# Stands for "the usual value in this job's unit" until the unit is known.
_BY_UNIT = math.nan
_UNIT_DEFAULTS: dict[str, dict[str, float]] = {
    "kerf": {"mm": 4, "in": 0.125},
    "max_stack": {"mm": 60, "in": 2.375},
    "min_offcut_length": {"mm": 600, "in": 24},
    "min_offcut_width": {"mm": 300, "in": 12},
    "band_overlength": {"mm": 30, "in": 1.25},
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The saw's and the factory's rules. Sizes are in `unit`."""

    unit: Unit = "mm"
    kerf: float = _BY_UNIT
    trim: float = 0
    stages: Literal[2, 3] = 2
    exact: bool = False
    first_cut: Literal["any", "length", "width"] = "any"
    max_groups: int | None = None
    max_stack: float = _BY_UNIT
    demand: Literal["at_least", "exact"] = "at_least"
    merge_batches: bool = False
    method: Method = "best"
    time_limit: float | None = None  # seconds
    waste_limit: float = 6  # per cent
    min_offcut_length: float = _BY_UNIT
    min_offcut_width: float = _BY_UNIT
    blade_speed: float = 14  # metres a minute, in any unit
    stop_time: float = 85  # seconds to set one stop: the middle of the paper's 50 to 120
    band_overlength: float = _BY_UNIT  # added to each banded edge
    band_thickness: float = 0  # taken off the finished size for each banded edge

    def __post_init__(self) -> None:
        for name, defaults in _UNIT_DEFAULTS.items():
            if getattr(self, name) is _BY_UNIT:
                object.__setattr__(self, name, defaults.get(self.unit, defaults["mm"]))

    @property
    def directions(self) -> tuple[Direction, ...]:
        """The sides of the panel along which the first cuts may run."""
        return ("length", "width") if self.first_cut == "any" else (self.first_cut,)


class Board(NamedTuple):
    """One material in one thickness."""

    material: str | None
    thickness: float | None

    def __str__(self) -> str:
        thickness = None if self.thickness is None else f"{self.thickness:g}"
        return " ".join(part for part in (self.material, thickness) if part)


@dataclass(frozen=True)
class _Rectangle:
    name: str
    length: float
    width: float
    material: str | None = field(default=None, kw_only=True)
    thickness: float | None = field(default=None, kw_only=True)

    @property
    def board(self) -> Board:
        return Board(self.material, self.thickness)

    @property
    def area(self) -> float:
        return self.length * self.width


@dataclass(frozen=True, kw_only=True)
class Stock(_Rectangle):
    """One panel size of a board. `available` is None where there is no limit."""

    available: int | None = None
    cost: float | None = None
    offcut: bool = False


@dataclass(frozen=True)
class Item(_Rectangle):
    """A rectangle that is wanted `demand` times. Its length and width are the size to cut."""

    demand: int
    rotate: bool = field(default=True, kw_only=True)
    max_demand: int | None = field(default=None, kw_only=True)
    filler: bool = field(default=False, kw_only=True)
    batch: str | None = field(default=None, kw_only=True)
    product: str | None = field(default=None, kw_only=True)
    # The edge band, if any, on each of the two edges along the length and along the width.
    edge_length_1: str | None = field(default=None, kw_only=True)
    edge_length_2: str | None = field(default=None, kw_only=True)
    edge_width_1: str | None = field(default=None, kw_only=True)
    edge_width_2: str | None = field(default=None, kw_only=True)
    # Pieces that are needed besides `demand`, and were cut in an earlier week.
    on_hand: int | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Job:
    """Items, the stock to cut them from, and the settings."""

    items: tuple[Item, ...]
    stock: tuple[Stock, ...]
    settings: Settings = field(default_factory=Settings)

    def __post_init__(self) -> None:
        object.__setattr__(self, "items", tuple(self.items))
        object.__setattr__(self, "stock", tuple(self.stock))

    def most(self, item: Item) -> int | None:
        """The most pieces of an item that may be cut; None is no limit."""
        if not item.filler and (self.settings.demand == "exact" or item.demand == 0):
            return item.demand
        return item.max_demand

    def batch_of(self, item: Item) -> str | None:
        """The batch that an item is cut in."""
        return None if self.settings.merge_batches else item.batch

    def stock_of(self, board: Board) -> tuple[Stock, ...]:
        return tuple(stock for stock in self.stock if stock.board == board)
