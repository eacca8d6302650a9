"""Local search that makes a fixed number of panels cover the demand.

Each move empties part of one or two layouts, perhaps shifts panels from one to the other, and
fills them again with what is missing. Kinds that stay short grow in weight until other kinds
make way for them.
"""

from __future__ import annotations

import numpy as np

from cutplan.patterns.compiled import inner, kernel
from cutplan.patterns.panel import build, ruin, seed_strip
from cutplan.patterns.tables import (
    EPSILON,
    NEED,
    ONE,
    ROOM,
    ROW,
    SPARE,
    VALUE,
    WORK,
    ZERO,
    Desk,
    Floats,
    Ints,
    chance,
    copy_rows,
    pick,
    tally,
)

# A slot is one layout in the making: its panel size, its direction, its panels and its rows.
SIZE, DIRECTION, RUN, LENGTH = range(4)
# The goal: the panels in a stack, the most cycles, the work allowed, whether layouts may change
# direction, and whether to go on to less surplus once nothing is missing.
STACK, CYCLES, BUDGET, TURNS, LEAN = range(5)


@inner
def _cycles(slots: Ints, stack: int) -> int:
    total = 0
    for slot in range(len(slots)):
        total += (slots[slot, RUN] + stack - 1) // stack
    return total


@inner
def _penalty(made: Ints, demand: Ints, most: Ints, weight: Floats, spare: Floats) -> float:
    total = 0.0
    for kind in range(len(made)):
        if made[kind] < demand[kind]:
            total += weight[kind] * (demand[kind] - made[kind])
        elif made[kind] > most[kind]:
            total += 1e15 * (made[kind] - most[kind])
        else:
            total -= spare[kind] * (made[kind] - demand[kind])
    return total


@inner
def _shift(desk: Desk, slots: Ints, giver: int, taker: int, goal: Ints) -> int:
    """Panels that one slot can pass to another within the cycles allowed; 0 if none found."""
    held, other, stack = slots[giver, RUN], slots[taker, RUN], goal[STACK]
    if other and slots[giver, SIZE] != slots[taker, SIZE]:
        return 0
    roll = chance(desk.state)
    if roll < 0.3:
        panels = 1
    elif roll < 0.7:
        panels = int((held + 1.0) ** chance(desk.state))
    else:
        panels = int((held // stack + 1.0) ** chance(desk.state)) * stack
    for _ in range(3):
        if 0 < panels <= held:
            slots[giver, RUN], slots[taker, RUN] = held - panels, other + panels
            fits = _cycles(slots, stack) <= goal[CYCLES]
            slots[giver, RUN], slots[taker, RUN] = held, other
            if fits:
                return panels
        # Whole stacks, or what rounds either run to whole stacks, cost no cycle.
        panels = panels // stack * stack + (held, -other, 0)[pick(desk.state, 3 * ONE)] % stack
    return 0


@inner
def _make_offer(
    desk: Desk,
    made: Ints,
    demand: Ints,
    most: Ints,
    weight: Floats,
    spare: Floats,
    run: int,
    noise: float,
    knobs: Floats,
) -> None:
    count = len(made)
    missing = 0
    for kind in range(count):
        missing += made[kind] < demand[kind]
    for kind in range(count):
        need = max(0, demand[kind] - made[kind]) / run
        if missing > 60 and chance(desk.state) * missing > 60:
            need = 0.0
        extra = spare[kind]
        if extra > 0 and chance(desk.state) * count > knobs[4]:
            extra = 0.0
        desk.offer[kind, VALUE] = weight[kind] * (1 + noise * (chance(desk.state) - 0.5))
        desk.offer[kind, NEED] = need
        desk.offer[kind, SPARE] = min(extra, desk.offer[kind, VALUE])
        desk.offer[kind, ROOM] = max(0, most[kind] - made[kind]) // run
    desk.state[WORK] += 3 * count


@kernel
def repair(
    desk: Desk,
    panels: Ints,
    demand: Ints,
    most: Ints,
    area: Floats,
    base: Floats,
    weight: Floats,
    spare: Floats,
    goal: Ints,
    slots: Ints,
    rows: Ints,
    best_slots: Ints,
    best_rows: Ints,
    knobs: Floats,
) -> tuple[float, int]:
    """Search from `slots` and `rows`, which keep the last state, as `weight` does.

    Writes the best state to `best_slots` and `best_rows`, and returns its missing area and
    surplus.
    """
    state, count, kinds = desk.state, len(slots), len(demand)
    made = np.zeros(kinds, np.int64)
    for slot in range(count):
        tally(made, rows[slot], ZERO, slots[slot, LENGTH], slots[slot, RUN])
    pair = np.empty(2, np.int64)
    was = np.empty((2, 4), np.int64)
    were = np.empty((2, rows.shape[1], ROW), np.int64)
    least_missing, least_surplus = np.inf, 0
    end, moves, changed = state[WORK] + goal[BUDGET], 0, True
    while True:
        if changed:
            missing, surplus = 0.0, 0
            for kind in range(kinds):
                missing += area[kind] * max(0, demand[kind] - made[kind])
                surplus += max(0, made[kind] - demand[kind])
                if made[kind] > most[kind]:
                    missing = np.inf
            if missing < least_missing or (missing == least_missing and surplus < least_surplus):
                least_missing, least_surplus = missing, surplus
                for slot in range(count):
                    for column in range(4):
                        best_slots[slot, column] = slots[slot, column]
                    copy_rows(rows[slot], ZERO, slots[slot, LENGTH], best_rows[slot], ZERO)
                state[WORK] += 10 * count
        if state[WORK] >= end or (least_missing == 0 and not (goal[LEAN] and least_surplus)):
            return least_missing, least_surplus

        moves += 1
        state[WORK] += 60 + 3 * kinds
        if moves % (1 + int(knobs[0] * count)) == 0:
            for kind in range(kinds):
                if made[kind] < demand[kind]:
                    weight[kind] *= 1 + knobs[1] * chance(state)
                else:
                    weight[kind] += knobs[2] * (base[kind] - weight[kind])
                weight[kind] = min(weight[kind], 1e3 * base[kind])
        before = _penalty(made, demand, most, weight, spare)

        pair[0], pair[1] = pick(state, count), pick(state, count)
        changed = False
        if slots[pair[0], RUN] == 0:
            continue
        shifted = 0
        if pair[0] != pair[1] and chance(state) < knobs[5]:
            shifted = _shift(desk, slots, pair[0], pair[1], goal)
        both = pair[0] != pair[1] and slots[pair[1], RUN] > 0 and chance(state) < knobs[6]
        touched = 2 if shifted or both else 1
        for at in range(touched):
            slot = pair[at]
            for column in range(4):
                was[at, column] = slots[slot, column]
            copy_rows(rows[slot], ZERO, slots[slot, LENGTH], were[at], ZERO)
            tally(made, rows[slot], ZERO, slots[slot, LENGTH], -slots[slot, RUN])
        if shifted:
            if slots[pair[1], RUN] == 0:
                for column in (SIZE, DIRECTION, LENGTH):
                    slots[pair[1], column] = was[0, column]
                copy_rows(were[0], ZERO, was[0, LENGTH], rows[pair[1]], ZERO)
            slots[pair[0], RUN] -= shifted
            slots[pair[1], RUN] += shifted
        # After a shift each layout may also stay as it is.
        refill = pick(state, 4 * ONE) if shifted else 3
        for at in range(touched):
            slot = pair[at]
            if refill >> at & 1:
                kept = ZERO
                if chance(state) < knobs[7]:
                    kept = ruin(desk, rows[slot], slots[slot, LENGTH], knobs[8])
                slots[slot, LENGTH] = copy_rows(desk.fixed, ZERO, kept, rows[slot], ZERO)
            tally(made, rows[slot], ZERO, slots[slot, LENGTH], slots[slot, RUN])
        flip = pick(state, touched)
        for turn in range(touched):
            at = (turn + flip) % touched
            slot = pair[at]
            run, kept = slots[slot, RUN], slots[slot, LENGTH]
            if run == 0 or not refill >> at & 1:
                continue
            tally(made, rows[slot], ZERO, kept, -run)
            _make_offer(
                desk, made, demand, most, weight, spare, run, knobs[3] * chance(state), knobs
            )
            copy_rows(rows[slot], ZERO, kept, desk.fixed, ZERO)
            if kept == 0 and goal[TURNS] and chance(state) < 0.5:
                slots[slot, DIRECTION] ^= 1
            direction = slots[slot, DIRECTION]
            length, height = (
                panels[slots[slot, SIZE], direction],
                panels[slots[slot, SIZE], 1 - direction],
            )
            if kept == 0 and chance(state) < knobs[9]:
                kept = seed_strip(desk, length, height, direction)
            built, _ = build(desk, length, height, direction, kept)
            if built <= rows.shape[1]:
                slots[slot, LENGTH] = copy_rows(desk.built, ZERO, built, rows[slot], ZERO)
            tally(made, rows[slot], ZERO, slots[slot, LENGTH], run)

        allowance = EPSILON - knobs[10] * np.log(1 - chance(state))
        changed = _penalty(made, demand, most, weight, spare) <= before + allowance
        if not changed:
            for at in range(touched):
                slot = pair[at]
                tally(made, rows[slot], ZERO, slots[slot, LENGTH], -slots[slot, RUN])
                for column in range(4):
                    slots[slot, column] = was[at, column]
                copy_rows(were[at], ZERO, slots[slot, LENGTH], rows[slot], ZERO)
                tally(made, rows[slot], ZERO, slots[slot, LENGTH], slots[slot, RUN])
