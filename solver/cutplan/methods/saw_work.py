"""At a fixed number of panels: fewer saw cycles, then fewer patterns, then less surplus."""

from __future__ import annotations

import os
from collections.abc import Callable

from cutplan.methods.excess import pruned
from cutplan.methods.search import SAW, Searcher, side_by_side
from cutplan.patterns.tables import Floats
from cutplan.problem import Problem, Runs, joined
from cutplan.watch import Watch

_ROUND = float(os.environ.get("SR", 1e7))
_PATIENCE = int(os.environ.get("SP", 3))
_ROUNDS = int(os.environ.get("SN", 8))
_ATTEMPT = float(os.environ.get("SA", 1e6))
_MOST_RUNS = int(os.environ.get("SM", 10))

Attempt = Callable[[Searcher, Runs], Runs]


def less_saw_work(problem: Problem, runs: Runs, values: Floats, watch: Watch) -> Runs:
    searchers = [
        Searcher(problem, values, watch, seed + int(os.environ.get("SEED", 0))) for seed in range(2)
    ]
    runs = joined(runs)

    def stage(attempt: Attempt, ranks: int, done: Callable[[], bool], share: float) -> None:
        """Rounds of attempts, until a few in a row leave the first `ranks` of the score alone."""
        nonlocal runs
        idle, until = 0, watch.share(share)
        for _ in range(_ROUNDS):
            if done() or idle == _PATIENCE or until.over():
                return
            found = side_by_side(searchers, lambda s: _round(s, runs, attempt, ranks, done_by(s)))
            best = min(found, key=problem.score)
            idle = 0 if problem.score(best)[:ranks] < problem.score(runs)[:ranks] else idle + 1
            runs = best

    def done_by(searcher: Searcher) -> Watch:
        return watch

    def floor() -> int:
        return problem.cycles(problem.used(runs).tolist())

    stage(_fewer_cycles, 4, lambda: problem.score(runs).cycles == floor(), 0.5)
    stage(_fewer_patterns, 5, lambda: len(runs) == len({it.size for it, _ in runs}), 0.7)
    runs = pruned(problem, runs)
    stage(_less_surplus, 6, lambda: problem.score(runs).surplus == 0, 1)
    return pruned(problem, runs)


def _round(searcher: Searcher, runs: Runs, attempt: Attempt, ranks: int, watch: Watch) -> Runs:
    problem, end = searcher.problem, searcher.pricer.work + _ROUND
    score = problem.score(runs)
    while searcher.pricer.work < end and not watch.over():
        searcher.pricer.spend(30_000 + 3000 * len(runs))
        searcher.weight = searcher.values.copy()
        tried = joined(attempt(searcher, runs))
        reached = problem.score(tried)
        if reached[:ranks] <= score[:ranks]:
            runs, score = tried, reached
    return runs


def _work(searcher: Searcher) -> float:
    return float(_ATTEMPT * 4 ** (2 * searcher.random.random() - 1))


def _fewer_cycles(searcher: Searcher, runs: Runs) -> Runs:
    """Spread one run's last, partial stack over the free places in the others' stacks."""
    problem, random, stack = searcher.problem, searcher.random, searcher.problem.stack
    partial = [run for run in runs if run[1] % stack]
    if not partial:
        return runs
    victim = random.choices(partial, [1 / (count % stack) for _, count in partial])[0]
    left = victim[1] % stack
    slots = [(victim[0], victim[1] - left)]
    others = []
    for layout, count in random.sample(runs, len(runs)):
        taken = min(left, -count % stack) if layout.size == victim[0].size else 0
        if layout is not victim[0]:
            (slots if taken else others).append((layout, count + taken))
            left -= taken
    if left:
        return runs
    more, fixed = searcher.split(others, max(2, _MOST_RUNS - len(slots)))
    slots += more + [(victim[0], 0)] * random.randint(0, 2)
    cycles = problem.cycles(count for _, count in slots)
    return fixed + searcher.repair(problem.rest(fixed), slots, _work(searcher), SAW, cycles=cycles)


def _fewer_patterns(searcher: Searcher, runs: Runs) -> Runs:
    """Give one run's panels to another."""
    problem, random = searcher.problem, searcher.random
    slots, fixed = searcher.split(runs, random.randint(3, 2 * _MOST_RUNS))
    cycles = problem.cycles(count for _, count in slots)
    victim, panels = slots.pop(random.choices(range(len(slots)), [n**-0.5 for _, n in slots])[0])
    takers = [at for at, (layout, _) in enumerate(slots) if layout.size == victim.size]
    if not takers:
        return runs
    taker = random.choice(takers)
    slots[taker] = slots[taker][0], slots[taker][1] + panels
    return fixed + searcher.repair(problem.rest(fixed), slots, _work(searcher), SAW, cycles=cycles)


def _less_surplus(searcher: Searcher, runs: Runs) -> Runs:
    problem = searcher.problem
    slots, fixed = searcher.split(runs, _MOST_RUNS)
    cycles = problem.cycles(count for _, count in slots)
    rest = problem.rest(fixed)
    return fixed + searcher.repair(rest, slots, _work(searcher), SAW, cycles=cycles, lean=True)
