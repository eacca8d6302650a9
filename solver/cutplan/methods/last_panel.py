"""The paper's half pattern: gather the odd pieces on one panel, and keep the rest of it whole."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cutplan.methods.excess import pruned
from cutplan.methods.search import PANEL, SAW, Searcher
from cutplan.patterns.layout import Layout
from cutplan.patterns.pricer import Pricer
from cutplan.patterns.tables import Floats, Ints
from cutplan.problem import Problem, Runs, joined
from cutplan.watch import Watch

_ATTEMPTS = 6
_WORK = 1.5e6
_MOST_RUNS = 24
_WORTH_A_PATTERN = 0.05  # of a panel's area


def with_half_pattern(problem: Problem, runs: Runs, values: Floats, watch: Watch) -> Runs:
    """Empty one panel into the others as far as possible.

    With exact demand that may take one more pattern and cycle; otherwise it must be free.
    """
    spare = int(problem.exact_demand)
    candidates = [run for run in runs if spare or run[1] == 1]
    if not candidates or problem.missing(runs).any():
        return runs
    searcher = Searcher(problem, values, watch, 0)
    first, _ = min(candidates, key=lambda run: _load(problem, run[0]) + 1e-9 * run[1])
    others = joined((layout, count - (layout is first)) for layout, count in runs)
    last, before = first, problem.score(runs)
    best = _tightened(searcher, runs)
    for _ in range(_ATTEMPTS):
        if not others or watch.over():
            break
        slots, fixed = searcher.split(others, _MOST_RUNS)
        slots += [(slots[0][0], 0)] * (len(others) + 1 < before.patterns + spare)
        cycles = before.cycles + spare - 1 - problem.cycles(count for _, count in fixed)
        searcher.weight = problem.area.copy()
        style = PANEL if 2 * len(slots) > sum(count for _, count in slots) else SAW
        rest = replace(problem.rest(fixed), most=problem.demand - problem.made(fixed))
        if (rest.most < 0).any():
            rest = replace(rest, most=np.maximum(rest.most, 0))
        tried = joined(fixed + searcher.repair(rest, slots, _WORK, style, cycles=cycles))
        odd = problem.missing(tried)
        if not odd.any():
            return min(best, tried, key=problem.score)
        packed = _packed(searcher.pricer, first.size, odd)
        if packed is None or _load(problem, packed) >= _load(problem, last):
            continue
        others, last = tried, packed
        whole = pruned(problem, joined([*others, (last, 1)]))
        gained = _load(problem, first) - _load(problem, last) >= _WORTH_A_PATTERN
        if problem.score(whole) <= before or (spare and gained):
            best = whole
    return best


def _load(problem: Problem, layout: Layout) -> float:
    return float(problem.area[layout.kinds] @ layout.pieces / problem.panel_area[layout.size])


def _depth(problem: Problem, layout: Layout) -> float:
    """The share of the panel that is not one whole leftover."""
    return layout.height / problem.space(layout.size, layout.direction)[1]


def _tightened(searcher: Searcher, runs: Runs) -> Runs:
    """The same runs, with the emptiest laid out to leave the largest rectangle."""
    problem = searcher.problem
    result = list(runs)
    for at in sorted(range(len(runs)), key=lambda at: _load(problem, runs[at][0]))[:3]:
        layout, count = runs[at]
        if _load(problem, layout) < 1 - 2 * _WORTH_A_PATTERN and not searcher.watch.over():
            packed = _packed(searcher.pricer, layout.size, problem.made([(layout, 1)]))
            if packed is not None and _depth(problem, packed) < _depth(problem, layout):
                result[at] = packed, count
    return result


def _packed(pricer: Pricer, size: int, pieces: Ints) -> Layout | None:
    """All these pieces on one panel, in strips that take as little of it as possible."""
    problem = pricer.problem
    pricer.offer(problem.area, pieces, pieces)
    best, depth = None, 1.0
    for direction in problem.directions:
        whole = problem.space(size, direction)[1]
        low = int(whole * (problem.area @ pieces) / problem.panel_area[size]) - 1
        high = trial = int(whole * depth)
        for _ in range(10):
            layout, _ = pricer.layout(size, direction, tries=8, height=trial)
            if layout.pieces.sum() == pieces.sum():
                best, depth, high = layout, _depth(problem, layout), layout.height - 1
            else:
                low = trial
            trial = (low + high + 1) // 2
            if low >= high:
                break
    return best
