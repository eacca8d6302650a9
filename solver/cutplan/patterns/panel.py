"""The most valuable layout of one panel, within the offer and the group limit."""

from __future__ import annotations

from typing import Any

import numpy as np

from cutplan.patterns.compiled import inner, kernel
from cutplan.patterns.knapsack import (
    MAIN,
    best_node,
    block_worth,
    clear,
    copies_wanted,
    merge,
    offer_block,
    worth_after,
    write_node,
)
from cutplan.patterns.strips import best_strips, group_mates, lies_on, mark_scarce, strip_key
from cutplan.patterns.tables import (
    BLOCKS,
    COPIES,
    EPSILON,
    GROUPS,
    HEIGHT,
    LAYERS,
    LIMIT,
    NEED,
    NODES,
    OFFERED,
    ONE,
    REFUSED,
    ROOM,
    ROW,
    ROWS,
    VALUE,
    WORK,
    ZERO,
    Desk,
    Ints,
    chance,
    copy_rows,
    height_of,
    length_of,
    pick,
    strip_end,
    tally,
    worth,
    write_row,
)


@inner
def _has_group(kinds: Ints, rows: Ints, last: int, key: int) -> bool:
    first = ZERO
    while first < last:
        end = strip_end(rows, first, last)
        if strip_key(kinds, rows, first, end) == key:
            return True
        first = end
    return False


@inner
def _candidates(
    desk: Desk, length: int, height: int, direction: int, fixed: int
) -> tuple[int, int, bool]:
    """Fill `desk.order` with strips. Returns their number, the groups still allowed, and
    whether any kind may run short."""
    state = desk.state
    state[BLOCKS] = state[ROWS] = 0
    strips, groups_left = ZERO, state[GROUPS] if state[GROUPS] else 1 << 30
    first = ZERO
    while state[GROUPS] and first < fixed:
        end = strip_end(desk.fixed, first, fixed)
        if not _has_group(
            desk.kinds, desk.fixed, first, strip_key(desk.kinds, desk.fixed, first, end)
        ):
            groups_left -= 1
            strips = group_mates(desk, first, end, height, direction, strips)
        first = end
    most_needed = 0.0
    for kind in range(len(desk.used)):
        if desk.offer[kind, VALUE] > 0:
            most_needed = max(most_needed, desk.offer[kind, NEED] - desk.used[kind])
    times, marked, scarce = ONE, 0, False
    while True:
        before = strips
        if groups_left > 0:
            strips = best_strips(desk, length, height, direction, times, strips)
        # Scarce kinds call for strips that are made to be repeated.
        after = (
            times + 1 + (pick(state, times) if state[GROUPS] else times + pick(state, 2 * times))
        )
        for at in range(marked, strips):
            mark_scarce(desk, desk.order[at], length, height, ONE)
            strip = desk.blocks[desk.order[at]]
            scarce = scarce or strip.mask != 0
            strip.fewest, strip.most = (times, after) if strip.mask else (1, 1 << 30)
            if state[GROUPS]:
                strip.key = strip_key(desk.kinds, desk.rows, strip.first, strip.last)
                strip.free = _has_group(desk.kinds, desk.fixed, fixed, strip.key)
        marked, times = strips, after
        if not scarce or strips == before or times >= most_needed + 1:
            return strips, groups_left, scarce


@inner
def _new_groups(desk: Desk, node: int) -> int:
    count = 0
    while node:
        strip = desk.blocks[desk.nodes[node].block]
        node = other = desk.nodes[node].parent
        while other and desk.blocks[desk.nodes[other].block].key != strip.key:
            other = desk.nodes[other].parent
        count += other == 0 and not strip.free
    return count


@inner
def _last_group(desk: Desk, source: int, block: int, copies: int, height: int, best: int) -> int:
    """The better of node `best` and these strips added to a solution in list `source`."""
    nodes, state = desk.nodes, desk.state
    gain = block_worth(desk, block, copies)
    room = height - copies * desk.blocks[block].height
    for at in range(desk.lists[source, 0], 0, -1):
        base = int(desk.lists[source, at])
        state[WORK] += 1
        if nodes[base].value + gain <= nodes[best].value + EPSILON or state[NODES] == len(nodes):
            break
        if nodes[base].span <= room:
            value = nodes[base].value + worth_after(desk, base, block, copies, ONE)
            if value > nodes[best].value + EPSILON:
                best = state[NODES]
                write_node(desk, best, base, block, copies, value)
                state[NODES] += 1
    return best


@inner
def _stack_strips(desk: Desk, strips: int, height: int, groups_left: int, scarce: bool) -> Any:
    """The node of the best choice of candidates."""
    limit = desk.state[LIMIT]
    if groups_left > LAYERS or (groups_left > 1 and not scarce):
        clear(desk)
        for block in desk.order[:strips]:
            offer_block(desk, block, ONE, desk.blocks[block].height, height, limit)
        node = best_node(desk, MAIN)
        if _new_groups(desk, node) <= groups_left:
            return node
    clear(desk)
    for block in desk.order[:strips]:
        if desk.blocks[block].free:
            offer_block(desk, block, ONE, desk.blocks[block].height, height, limit)
    # List MAIN + n holds the solutions with at most n new groups.
    top = MAIN + min(groups_left, LAYERS) - 1
    for layer in range(MAIN + 1, top + 1):
        for at in range(desk.lists[MAIN, 0] + 1):
            desk.lists[layer, at] = desk.lists[MAIN, at]
    node = best_node(desk, MAIN)
    for block in desk.order[:strips]:
        strip = desk.blocks[block]
        if strip.free or groups_left <= 0:
            continue
        fit = min(copies_wanted(desk, block, ONE, height // strip.height)[1], strip.most)
        for copies in range(strip.fewest, fit + 1):
            node = _last_group(desk, top, block, copies, height, node)
        desk.state[OFFERED] = -1
        for layer in range(top, MAIN, -1):
            for copies in range(strip.fewest, fit + 1):
                gain = block_worth(desk, block, copies)
                merge(desk, layer, layer - 1, block, copies, gain, ONE, strip.height, height, limit)
    return node


@inner
def _append(desk: Desk, node: int, rows: Ints, at: int) -> tuple[int, int, Any]:
    """Write the strip at the head of a chain. Returns the next row, its copies, the next node."""
    block, copies = desk.nodes[node].block, 0
    while node and desk.nodes[node].block == block:
        copies += desk.nodes[node].copies
        node = desk.nodes[node].parent
    end = copy_rows(desk.rows, desk.blocks[block].first, desk.blocks[block].last, rows, at)
    for row in range(at, end):
        rows[row, COPIES] = copies
    return end, copies, np.int64(node)


@inner
def build(desk: Desk, length: int, height: int, direction: int, fixed: int) -> tuple[int, float]:
    """Complete the first rows of `desk.fixed` into `desk.built`. Returns its rows and value.

    Strips that are each the best of their height want the same scarce pieces. So after each
    solution one of its strips is fixed and the rest is solved again.
    """
    value = worth(desk.offer, desk.used, desk.fixed, ZERO, fixed, ONE)
    tally(desk.used, desk.fixed, ZERO, fixed, ONE)
    for row in range(fixed):
        height -= desk.fixed[row, HEIGHT] * desk.fixed[row, COPIES]
    built, best = copy_rows(desk.fixed, ZERO, fixed, desk.built, ZERO), value
    tallest_first = chance(desk.state) < 0.4
    while True:
        desk.state[WORK] += 40
        strips, groups_left, scarce = _candidates(desk, length, height, direction, fixed)
        node = _stack_strips(desk, strips, height, groups_left, scarce)
        if node == 0:
            break
        crowded = desk.state[GROUPS] > 0 and _new_groups(desk, node) >= groups_left
        if value + desk.nodes[node].value > best + EPSILON:
            best, link = value + desk.nodes[node].value, node
            built = copy_rows(desk.fixed, ZERO, fixed, desk.built, ZERO)
            while link:
                built, _, link = _append(desk, link, desk.built, built)
        if not scarce and not (crowded and groups_left > 0):
            break
        chosen, merit = node, REFUSED
        while node:
            end, copies, after = _append(desk, node, desk.fixed, fixed)
            span = desk.fixed[fixed, HEIGHT]
            gain = worth(desk.offer, desk.used, desk.fixed, fixed, end, ONE)
            own = float(span) if tallest_first else gain / (span * copies)
            if own > merit:
                chosen, merit = node, own
            node = after
        end, copies, _ = _append(desk, chosen, desk.fixed, fixed)
        value += worth(desk.offer, desk.used, desk.fixed, fixed, end, ONE)
        tally(desk.used, desk.fixed, fixed, end, ONE)
        height -= copies * desk.fixed[fixed, HEIGHT]
        fixed = end
    tally(desk.used, desk.fixed, ZERO, fixed, -ONE)
    return built, best


@inner
def ruin(desk: Desk, rows: Ints, count: int) -> int:
    """Copy a layout to `desk.fixed` less about a third of its strips, and at least one."""
    strips = 0
    for row in range(count):
        strips += rows[row, HEIGHT] > 0
    doomed, fixed, first = pick(desk.state, strips), ZERO, ZERO
    while first < count:
        end, copies = strip_end(rows, first, count), rows[first, COPIES]
        if doomed == 0 or chance(desk.state) < 0.3:
            copies = pick(desk.state, copies) if chance(desk.state) < 0.4 else 0
        elif copies > 1 and chance(desk.state) < 0.3:
            copies -= 1
        if copies:
            start, fixed = fixed, copy_rows(rows, first, end, desk.fixed, fixed)
            for row in range(start, fixed):
                desk.fixed[row, COPIES] = copies
        doomed, first = doomed - 1, end
    return int(fixed)


@inner
def seed_strip(desk: Desk, length: int, height: int, direction: int) -> int:
    """Put a strip of one wanted shape, chosen at random, in `desk.fixed`."""
    seen = 0
    for shape in desk.by_height:
        offer = desk.offer[shape >> 1]
        wanted = min(np.ceil(offer[NEED]), offer[ROOM])
        if (
            offer[VALUE] > 0
            and wanted >= 1
            and lies_on(desk.kinds, shape, length, height, direction)
        ):
            seen += 1
            if pick(desk.state, seen) == 0:
                repeat = int(min(wanted, length // length_of(desk.kinds, shape)))
                write_row(desk.fixed, ZERO, shape, repeat)
                desk.fixed[0, HEIGHT] = height_of(desk.kinds, shape)
    return 1 if seen else 0


@kernel
def best_layout(
    desk: Desk, length: int, height: int, direction: int, start: Ints, tries: int
) -> tuple[Ints, float]:
    """Complete the rows in `start`, then try `tries` times to better the whole."""
    best, best_value = start, -1.0
    for attempt in range(tries + 1):
        if attempt == 0:
            fixed = copy_rows(start, ZERO, len(start), desk.fixed, ZERO)
        elif attempt % 2:
            fixed = ruin(desk, best, len(best))
        else:
            fixed = seed_strip(desk, length, height, direction)
        count, value = build(desk, length, height, direction, fixed)
        if attempt == 0 or value > best_value + EPSILON:
            best, best_value = np.empty((count, ROW), np.int64), value
            copy_rows(desk.built, ZERO, count, best, ZERO)
    return best, best_value
