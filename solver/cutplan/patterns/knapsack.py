"""The one knapsack that fills sections, strips and panels.

It keeps Pareto lists of (span, value), so its cost does not depend on how many decimals the
sizes have. It is exact while blocks do not compete for a scarce kind and no list outgrows its
limit. Where they compete, each solution is still valued truly and is always within the offer.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from cutplan.patterns.compiled import inlined, inner
from cutplan.patterns.tables import (
    EPSILON,
    LIST_LENGTH,
    NEED,
    NODES,
    OFFERED,
    ONE,
    ROOM,
    SHAPE,
    WORK,
    ZERO,
    Desk,
    pieces_in,
    tally,
    worth,
)

SCRATCH: Any = np.int64(0)
MAIN: Any = np.int64(1)


@inlined
def clear(desk: Desk) -> None:
    """Start again from the empty solution, node 0."""
    root = desk.nodes[0]
    root.span, root.value, root.mask = 0, 0.0, 0
    desk.state[NODES], desk.state[OFFERED] = 1, 0
    desk.lists[MAIN, 0], desk.lists[MAIN, 1] = 1, 0


@inlined
def best_node(desk: Desk, of: int) -> Any:
    return np.int64(desk.lists[of, desk.lists[of, 0]])


@inlined
def scarce_bit(desk: Desk, kind: int, most: float) -> int:
    """A mask bit for a kind whose offer changes within `most` more pieces, else 0."""
    plenty = min(desk.offer[kind, NEED], desk.offer[kind, ROOM]) - desk.used[kind]
    return 0 if plenty >= most else 1 << (kind % 63)


@inlined
def _tally_chain(desk: Desk, node: int, times: int) -> None:
    while node:
        link = desk.nodes[node]
        block = desk.blocks[link.block]
        tally(desk.used, desk.rows, block.first, block.last, times * link.copies)
        desk.state[WORK] += block.last - block.first
        node = link.parent


@inlined
def block_worth(desk: Desk, block: int, pieces: int) -> float:
    entry = desk.blocks[block]
    return worth(desk.offer, desk.used, desk.rows, entry.first, entry.last, pieces)


@inner
def worth_after(desk: Desk, node: int, block: int, copies: int, times: int) -> float:
    """What copies of a block add to a solution that may have taken the same kinds."""
    _tally_chain(desk, node, times)
    gain = block_worth(desk, block, copies * times)
    _tally_chain(desk, node, -times)
    return gain


@inlined
def write_node(desk: Desk, at: int, parent: int, block: int, copies: int, value: float) -> None:
    node = desk.nodes[at]
    node.value, node.mask = value, desk.nodes[parent].mask | desk.blocks[block].mask
    node.parent, node.block, node.copies = parent, block, copies


@inner
def merge(
    desk: Desk,
    into: int,
    source: int,
    block: int,
    copies: int,
    gain: float,
    times: int,
    span: int,
    capacity: int,
    limit: int,
) -> None:
    """Add to list `into` each solution of list `source` with `copies` of a block.

    They earn `gain` unless a block offered before wants the same kinds. The solution is cut
    `times` times. With SCRATCH as the source, the block may repeat freely.
    """
    nodes, lists, state = desk.nodes, desk.lists, desk.state
    contested = desk.blocks[block].mask & state[OFFERED]
    state[WORK] += 8
    if gain <= EPSILON:
        return
    held, offered, step = lists[into, 0], lists[source, 0], span * copies
    top = state[NODES]
    old = new = count = 0
    base = ZERO
    value_so_far, span_so_far = -1.0, -1
    while True:
        reach = capacity + 1
        if new < (count if source == SCRATCH else offered) and count + held < LIST_LENGTH - 2:
            base = int(lists[source, 1 + new])
            reach = nodes[base].span + step
        if old < held and nodes[lists[into, 1 + old]].span <= reach:
            node = lists[into, 1 + old]
            old += 1
            if nodes[node].value <= value_so_far:
                continue
        elif reach <= capacity:
            new += 1
            value = nodes[base].value + gain
            if value <= value_so_far + EPSILON or top == len(nodes):
                continue
            if nodes[base].mask & contested:
                value = nodes[base].value + worth_after(desk, base, block, copies, times)
                if value <= value_so_far + EPSILON:
                    continue
            write_node(desk, top, base, block, copies, value)
            nodes[top].span = reach
            node, top = top, top + 1
        else:
            break
        if nodes[node].span > span_so_far:
            count += 1
        lists[SCRATCH, count] = node
        value_so_far, span_so_far = nodes[node].value, nodes[node].span
    state[WORK] += old + new
    if top == state[NODES]:
        return
    state[NODES] = top
    # A list that is too long keeps the best solution in each stretch of span.
    stretch = 2 * capacity // limit + 1 if count > limit else 0
    kept = 0
    for at in range(1, count + 1):
        node = lists[SCRATCH, at]
        if not (
            stretch
            and 1 < at < count
            and nodes[node].span // stretch == nodes[lists[SCRATCH, at + 1]].span // stretch
        ):
            kept += 1
            lists[into, kept] = node
    lists[into, 0] = kept


@inlined
def copies_wanted(desk: Desk, block: int, times: int, fit: int) -> tuple[int, int]:
    """How many copies of a block earn their full value, and how many earn anything."""
    full, needed, allowed = float(fit), 0.0, float(fit)
    for row in range(desk.blocks[block].first, desk.blocks[block].last):
        kind, pieces = desk.rows[row, SHAPE] >> 1, times * pieces_in(desk.rows, row)
        need = max(0.0, desk.offer[kind, NEED] - desk.used[kind]) / pieces
        allowed = min(allowed, (desk.offer[kind, ROOM] - desk.used[kind]) / pieces)
        full, needed = min(full, need), max(needed, min(need, float(fit)))
    return int(min(full, allowed)), min(math.ceil(needed), int(allowed))


@inner
def offer_block(desk: Desk, block: int, times: int, span: int, capacity: int, limit: int) -> None:
    """Let the main list use a block as often as it fits and earns."""
    if desk.blocks[block].mask == 0:
        at = 1
        while at < desk.lists[MAIN, 0] and desk.nodes[desk.lists[MAIN, at + 1]].span <= span:
            at += 1
        rival, gain = desk.nodes[desk.lists[MAIN, at]], block_worth(desk, block, times)
        desk.state[WORK] += 4 + at // 2
        if rival.mask or rival.value < gain:
            merge(desk, MAIN, SCRATCH, block, ONE, gain, times, span, capacity, limit)
        return
    full, useful = copies_wanted(desk, block, times, capacity // span)
    # Doubling lots reach every number of copies: first the full ones, then the rest.
    done, lot, earned = 0, 1, 0.0
    while done < useful:
        copies = min(lot, (full if done < full else useful) - done)
        done += copies
        gain = block_worth(desk, block, done * times) - earned
        if gain <= EPSILON:
            break
        merge(desk, MAIN, MAIN, block, copies, gain, times, span, capacity, limit)
        earned += gain
        lot = 1 if done == full else 2 * lot
    desk.state[OFFERED] |= desk.blocks[block].mask
