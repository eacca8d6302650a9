"""The default method: fewest panels, with a proof of how few are possible."""

from __future__ import annotations

import os

import numpy as np

from cutplan.methods.bounds import Bound
from cutplan.methods.columns import lower_bound
from cutplan.methods.dive import dive
from cutplan.methods.fewer_panels import fewer_panels
from cutplan.methods.greedy import completed
from cutplan.methods.master import Master
from cutplan.patterns.pricer import Pricer
from cutplan.patterns.tables import Floats
from cutplan.problem import Problem, Runs
from cutplan.watch import Watch

_DIVE_WORK = float(os.environ.get("DW", 1e8))


def fewest_panels(problem: Problem, watch: Watch) -> tuple[Runs, Bound, Floats]:
    """A plan, its bound, and what each kind is worth as a share of a panel."""
    pricer = Pricer(problem)
    runs = completed(problem, [], pricer)
    watch.report(runs)
    master = Master(problem, pricer)
    bound, values = lower_bound(master, runs, watch.share(0.4))
    if not bound.met_by(problem, runs):
        work = _DIVE_WORK * max(1, len(problem.demand) / 50) ** 2
        dived, values = dive(problem, master, values, watch.share(0.7), work)
        runs = min(runs, dived, key=problem.score)
        watch.report(runs)
    values = _steadied(problem, values)
    if not bound.met_by(problem, runs):
        runs = fewer_panels(problem, runs, bound, values, watch)
    return runs, bound, values


def _steadied(problem: Problem, values: Floats) -> Floats:
    """LP values mixed with area, so that no kind is worthless, on the scale of area."""
    total = float(values @ problem.demand)
    scale = float(problem.area @ problem.demand) / total if total > 0 else 0.0
    return np.asarray(0.8 * scale * values + 0.2 * problem.area)
