"""Attempts to reach a goal: reshape a plan so that it is better but short, then repair it."""

from __future__ import annotations

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from random import Random
from typing import TypeVar

import numpy as np

from cutplan.patterns import repair as kernel
from cutplan.patterns.layout import Layout
from cutplan.patterns.pricer import Pricer
from cutplan.patterns.tables import ROW, Floats
from cutplan.problem import Problem, Runs
from cutplan.watch import Watch

T = TypeVar("T")

NO_ROWS = np.empty((0, ROW), np.int64)
_SLICE = 1e7  # work between looks at the watch


def knobs(name: str, default: list[float]) -> Floats:
    k = np.array(default)
    for part in os.environ.get(name, "").split(","):
        if part:
            k[int(part.split("=")[0])] = float(part.split("=")[1])
    return k


PANEL = knobs("KP", [0.5, 0.2, 0.02, 0.2, 6, 0.2, 0.4, 0.7, 0.3, 0.2, 0.0, 0.02])
SAW = knobs("KS", [2, 0.2, 0.05, 0.3, 10, 0.5, 0.4, 0.5, 0.3, 0.2, 0.0, 0.05])


def blank(size: int, direction: int) -> Layout:
    return Layout(size, direction, NO_ROWS)


@dataclass
class Searcher:
    """One line of search, with its own seed and working space."""

    problem: Problem
    values: Floats
    watch: Watch
    seed: int

    def __post_init__(self) -> None:
        self.pricer = Pricer(self.problem, self.seed)
        self.random = Random(self.seed)
        self.weight = self.values.copy()

    def repair(
        self,
        problem: Problem,
        slots: Runs,
        work: float,
        style: Floats,
        *,
        cycles: int = 1 << 62,
        lean: bool = False,
    ) -> Runs:
        """The best that the slots become: least missing and, if `lean`, least surplus.

        A slot with no panels is one more pattern that the search may open.
        """
        room = min(len(self.pricer.desk.built), 24 + 2 * max(len(it.rows) for it, _ in slots))
        table = np.zeros((len(slots), 4), np.int64)
        rows = np.empty((len(slots), room, ROW), np.int64)
        left = problem.most.copy()
        for at, (layout, count) in enumerate(slots):
            fits = (count * layout.pieces <= left[layout.kinds]).all()
            kept = layout.rows if fits else NO_ROWS
            left[layout.kinds] -= fits * count * layout.pieces
            table[at] = layout.size, layout.direction, count, len(kept)
            rows[at, : len(kept)] = kept
        spare = np.full(len(left), -0.05 * self.values.mean()) if lean else style[11] * self.values
        spare = spare * (problem.most > problem.demand)
        least, best = (np.inf, 0), slots
        end = self.pricer.work + work
        self.pricer.spend(20_000 + 6000 * len(slots))
        while True:
            budget = min(_SLICE, end - self.pricer.work)
            goal = [problem.stack, cycles, budget, len(problem.directions) > 1, lean]
            best_table, best_rows = np.empty_like(table), np.empty_like(rows)
            reached = kernel.repair(
                self.pricer.desk, problem.panels, problem.demand, problem.most, problem.area,
                self.values, self.weight, spare, np.array(goal, np.int64),
                table, rows, best_table, best_rows, style,
            )  # fmt: skip
            if reached < least:
                least = reached
                best = [
                    (Layout(size, direction, best_rows[at, :length].copy()), count)
                    for at, (size, direction, count, length) in enumerate(best_table.tolist())
                ]
            done = least[0] == 0 and not (lean and least[1])
            if done or self.pricer.work >= end or self.watch.over():
                return best

    def split(self, runs: Runs, most: int) -> tuple[Runs, Runs]:
        """At most `most` runs to work on, and those that stay as they are."""
        runs = self.random.sample(runs, len(runs))
        return runs[:most], runs[most:]


def side_by_side(searchers: list[Searcher], search: Callable[[Searcher], T]) -> list[T]:
    with ThreadPoolExecutor(len(searchers)) as pool:
        return list(pool.map(search, searchers))
