"""Columns that several tables share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Protocol, TypeVar

from cutplan import BoardPlan, Pattern, Plan, measures
from cutplan.job import Board
from cutplan_addin.report.layout import Column, Row
from cutplan_addin.report.sheet import Style
from cutplan_addin.report.wording import Wording

Key = TypeVar("Key")


class _Sized(Protocol):
    @property
    def length(self) -> float: ...

    @property
    def width(self) -> float: ...


def grouped(rows: Iterable[Row], key: Callable[[Row], Key]) -> dict[Key, list[Row]]:
    """In the order of each group's first row."""
    groups: dict[Key, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def amount(header: str, cents: Callable[[Row], int]) -> Column[Row]:
    return Column(
        header, "decimal", lambda row: cents(row) / 100, lambda rows: sum(map(cents, rows)) / 100
    )


def place(
    words: Wording, board: Callable[[Row], Board], batch: Callable[[Row], str | None]
) -> list[Column[Row]]:
    """Batch, where the job has batches, and board."""
    batches = [Column[Row](words.say("Batch"), "text", lambda row: words.batch(batch(row)))]
    boards = [Column[Row](words.say("Board"), "text", lambda row: words.board(board(row)))]
    return batches + boards if words.batches else boards


def sizes(words: Wording, part: Callable[[Row], _Sized]) -> list[Column[Row]]:
    style: Style = "fraction" if words.fractions else "number"
    return [
        Column(words.say("Length ({unit})", unit=words.unit), style, lambda r: part(r).length),
        Column(words.say("Width ({unit})", unit=words.unit), style, lambda r: part(r).width),
    ]


def share(
    header: str, measure: Callable[[Pattern], float], which: str = "mean"
) -> Column[BoardPlan | Plan]:
    """The max, mean or min of a share of the panel, over a row's patterns."""

    def over(rows: Sequence[BoardPlan | Plan]) -> float | None:
        patterns = [pattern for row in rows for pattern in row.patterns]
        return getattr(measures.spread(patterns, measure), which) if patterns else None

    return Column(header, "percent", lambda row: over([row]), over)
