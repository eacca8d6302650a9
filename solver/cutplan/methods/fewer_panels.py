"""Closing the gap to the bound: drop a panel, or swap some for cheaper ones, and repair."""

from __future__ import annotations

import os
from dataclasses import replace

import numpy as np

from cutplan.methods.bounds import Bound
from cutplan.methods.greedy import completed
from cutplan.methods.search import PANEL, Searcher, blank, side_by_side
from cutplan.patterns.tables import Floats
from cutplan.problem import Problem, Runs, joined
from cutplan.watch import Watch

_ROUND = float(os.environ.get("PR", 3e7))
_PATIENCE = float(os.environ.get("PP", 2e8))
_MOST_PANELS = 60


def fewer_panels(problem: Problem, runs: Runs, bound: Bound, values: Floats, watch: Watch) -> Runs:
    searchers = [Searcher(problem, values, watch, seed) for seed in range(2)]
    pieces = int(problem.demand.sum())
    patience = _PATIENCE * min(1.0, 0.02 + (pieces / 100) ** 2)
    work, idle, total = min(_ROUND / 8, patience / 4), 0.0, 0.0
    while idle < patience and total < 4 * patience:
        if bound.met_by(problem, runs) or watch.over():
            break
        found = side_by_side(searchers, lambda s: _round(s, runs, bound, work))
        best = min(found, key=problem.score)
        total += work
        if problem.score(best)[:2] < problem.score(runs)[:2]:
            runs, idle = best, 0
            watch.report(runs)
        else:
            idle, work = idle + work, min(2 * work, _ROUND, patience / 4)
    return runs


def _round(searcher: Searcher, runs: Runs, bound: Bound, work: float) -> Runs:
    problem, end = searcher.problem, searcher.pricer.work + work
    several = len(problem.panels) > 1
    while searcher.pricer.work < end and not searcher.watch.over():
        tried = _attempt(searcher, runs, bound, work / 6 if several else work)
        if problem.score(tried)[:2] <= problem.score(runs)[:2]:
            runs = tried
        if bound.met_by(problem, runs):
            break
    return runs


def _attempt(searcher: Searcher, runs: Runs, bound: Bound, work: float) -> Runs:
    problem = searcher.problem
    loose, fixed = _loosened(searcher, runs)
    rest = problem.rest(fixed)
    searcher.pricer.spend(50_000)
    if not problem.missing(runs).any():
        spare = float(problem.cost @ problem.used(runs)) - bound.cost
        loose = _cheaper(searcher, rest, loose, spare)
    if not loose:
        return runs
    searcher.weight = searcher.values.copy()
    repaired = joined(searcher.repair(replace(rest, stack=1), loose, work, PANEL))
    return completed(problem, fixed + repaired, searcher.pricer)


def _loosened(searcher: Searcher, runs: Runs) -> tuple[Runs, Runs]:
    """Single panels to work on, drawn from as many runs as possible, and the runs left."""
    values = searcher.values
    runs = searcher.random.sample(runs, len(runs))
    if len(runs) > _MOST_PANELS:  # the emptiest are where a panel can be saved
        emptiest = sorted(runs, key=lambda run: values[run[0].kinds] @ run[0].pieces)[:8]
        runs = emptiest + [run for run in runs if run not in emptiest]
    counts = [count for _, count in runs]
    loose: Runs = []
    while len(loose) < _MOST_PANELS and any(counts):
        for at, (layout, _) in enumerate(runs):
            if counts[at] and len(loose) < _MOST_PANELS:
                counts[at] -= 1
                loose.append((layout, 1))
    return loose, [(run[0], count) for run, count in zip(runs, counts, strict=True) if count]


def _cheaper(searcher: Searcher, problem: Problem, loose: Runs, spare: float) -> Runs:
    """The panels with a few of them dropped or swapped for empty ones that cost less.

    `spare` is the most that the bound allows to be saved.
    """
    random, values = searcher.random, searcher.values
    loose = sorted(
        loose,
        key=lambda run: values[run[0].kinds] @ run[0].pieces / problem.panel_area[run[0].size],
    )
    if len(problem.panels) == 1:
        return loose[1:]
    stock = problem.available - problem.used(loose)
    swaps = []
    for _ in range(40):
        out = {int(len(loose) * random.random() ** 3) for _ in range(random.randint(1, 4))}
        change = np.zeros(len(stock), np.int64)
        np.subtract.at(change, [loose[at][0].size for at in out], 1)
        sizes = np.flatnonzero(stock - change > 0).tolist()
        new = random.choices(sizes, k=random.randint(len(out) - 1, len(out) + 1))
        np.add.at(change, new, 1)
        saves = problem.price @ change < -1e-12 and -problem.cost @ change <= spare * (1 + 1e-9)
        if saves and (change <= stock).all():
            swaps.append((-float(problem.panel_area @ change), sorted(out), new))
    searcher.pricer.spend(200_000)
    if not swaps:
        return []
    _, dropped, new = sorted(swaps)[int(len(swaps) * random.random() ** 2)]
    kept = [run for at, run in enumerate(loose) if at not in dropped]
    return kept + [(blank(size, random.choice(problem.directions)), 1) for size in new]
