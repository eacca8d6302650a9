"""Candidate strips for the free part of a panel."""

from __future__ import annotations

from typing import Any

from cutplan.patterns.compiled import inlined, inner
from cutplan.patterns.knapsack import MAIN, best_node, clear, offer_block, scarce_bit
from cutplan.patterns.tables import (
    BLOCKS,
    COPIES,
    COUNT,
    EPSILON,
    EXACT,
    GROUPS,
    HEIGHT,
    LIMIT,
    NODES,
    ONE,
    OPENS,
    REFUSED,
    REPEAT,
    ROWS,
    SHAPE,
    STAGES,
    WORK,
    ZERO,
    Desk,
    Ints,
    copy_rows,
    gain_of,
    height_of,
    length_of,
    mixed,
    pick,
    tally,
    write_row,
)


@inlined
def lies_on(kinds: Ints, shape: int, length: int, height: int, direction: int) -> Any:
    """Whether the shape fits the space with its grain the right way."""
    return (
        (kinds[shape >> 1, 2] == 1 or shape & 1 == direction)
        and length_of(kinds, shape) <= length
        and height_of(kinds, shape) <= height
    )


@inlined
def _has_space(desk: Desk) -> Any:
    return desk.state[BLOCKS] < len(desk.blocks) and desk.state[ROWS] + len(desk.fixed) < len(
        desk.rows
    )


@inlined
def _add_block(desk: Desk, last: int, length: int, height: int) -> Any:
    """Make a block of the rows written since the previous one."""
    index = desk.state[BLOCKS]
    block = desk.blocks[index]
    block.first, block.last, block.length, block.height = desk.state[ROWS], last, length, height
    block.mask = block.key = block.free = 0
    desk.state[BLOCKS], desk.state[ROWS] = index + 1, last
    return index


@inner
def mark_scarce(desk: Desk, block: int, length: int, height: int, times: int) -> None:
    """Set a block's mask, for `times` copies of a space that it helps to fill."""
    mask = 0
    for row in range(desk.blocks[block].first, desk.blocks[block].last):
        shape = desk.rows[row, SHAPE]
        along, across = length_of(desk.kinds, shape), height_of(desk.kinds, shape)
        if height:
            most = float(int((length / along) * (height / across) + 1e-9))
        else:
            most = float(length // (min(along, across) if desk.kinds[shape >> 1, 2] else along))
        mask |= scarce_bit(desk, shape >> 1, most * times)
    desk.blocks[block].mask = mask


@inner
def strip_key(kinds: Ints, rows: Ints, first: int, last: int) -> int:
    """Equal for strips with the same cross cuts, which make one group."""
    key = section = 0
    opened = first
    for row in range(first, last):
        if rows[row, OPENS]:
            opened, section = row, 0
        length, fresh = length_of(kinds, rows[row, SHAPE]), True
        for earlier in range(opened, row):
            fresh = fresh and length_of(kinds, rows[earlier, SHAPE]) != length
        if fresh:
            section += mixed(length)
        if row + 1 == last or rows[row + 1, OPENS]:
            key += rows[row, REPEAT] * mixed(section)
    return key


@inner
def _divides(kinds: Ints, rows: Ints, first: int, last: int, height: int) -> bool:
    """Whether a first-stage cut could run through the strip, making two groups of one."""
    edge = 0
    for row in range(first, last):
        if rows[row, OPENS]:
            edge = 0
        for _ in range(rows[row, COUNT]):
            edge += height_of(kinds, rows[row, SHAPE])
            open_line, start = edge < height, 0
            for other in range(first, last):
                if rows[other, OPENS]:
                    start = 0
                step = height_of(kinds, rows[other, SHAPE])
                end = start + step * rows[other, COUNT]
                if start < edge < end and (edge - start) % step:
                    open_line = False
                    break
                start = end
            if open_line:
                return True
    return False


@inner
def _add_strip(desk: Desk, last: int, height: int, strips: int) -> int:
    """Add the rows just written to the candidates in `desk.order`, and return their number."""
    first = desk.state[ROWS]
    if desk.state[STAGES] == 3 and desk.state[GROUPS]:
        desk.state[WORK] += 4 * (last - first)
        if _divides(desk.kinds, desk.rows, first, last, height):
            return strips
    desk.rows[first, HEIGHT] = height
    desk.order[strips] = _add_block(desk, last, ZERO, height)
    return strips + 1


@inner
def _mixed_sections(desk: Desk, singles: int, last: int, height: int, times: int) -> None:
    """For a third stage: the best sections of several pieces, for each length."""
    limit = max(6, min(desk.state[LIMIT] // 8, 2 * desk.state[LIMIT] // (last - singles)))
    shortest = 0
    clear(desk)
    while True:
        length = 0
        for block in range(singles, last):
            own = desk.blocks[block].length
            if own > shortest and (length == 0 or own < length):
                length = own
        if length == 0:
            return
        if desk.state[EXACT]:
            clear(desk)
        shortest, fresh = length, desk.state[NODES]
        desk.state[WORK] += last - singles
        for block in range(singles, last):
            if desk.blocks[block].length == length:
                offer_block(desk, block, times, desk.blocks[block].height, height, limit)
        for at in range(2, desk.lists[MAIN, 0] + 1):
            node = desk.lists[MAIN, at]
            if node < fresh or not _has_space(desk):
                continue
            span, first = desk.nodes[node].span, desk.state[ROWS]
            row = first
            while node:
                link = desk.nodes[node]
                shape = desk.rows[desk.blocks[link.block].first, SHAPE]
                if row > first and desk.rows[row - 1, SHAPE] == shape:
                    desk.rows[row - 1, COUNT] += link.copies
                else:
                    write_row(desk.rows, row, shape, ONE)
                    desk.rows[row, OPENS], desk.rows[row, COUNT] = row == first, link.copies
                    row += 1
                node = link.parent
            if row > first + 1:
                _add_block(desk, row, length, span)


@inner
def _sections(desk: Desk, length: int, height: int, direction: int, times: int) -> None:
    """Add a block for each section worth cutting, lowest first."""
    singles = desk.state[BLOCKS]
    three = desk.state[STAGES] == 3
    desk.state[WORK] += len(desk.by_height)
    for shape in desk.by_height:
        if (
            gain_of(desk.offer, shape >> 1, desk.used[shape >> 1], times) > EPSILON
            and lies_on(desk.kinds, shape, length, height, direction)
            and _has_space(desk)
        ):
            write_row(desk.rows, desk.state[ROWS], shape, ONE)
            along, across = length_of(desk.kinds, shape), height_of(desk.kinds, shape)
            block = _add_block(desk, desk.state[ROWS] + 1, along, across)
            mark_scarce(desk, block, length, height if three else ZERO, times)
    last = desk.state[BLOCKS]
    if not three or last == singles:
        return
    for block in range(singles, last):
        single = desk.blocks[block]
        shape, count = desk.rows[single.first, SHAPE], 2
        kind = shape >> 1
        while count * single.height <= height and _has_space(desk):
            held = desk.used[kind] + (count - 1) * times
            if gain_of(desk.offer, kind, held, times) <= EPSILON:
                break
            write_row(desk.rows, desk.state[ROWS], shape, ONE)
            desk.rows[desk.state[ROWS], COUNT] = count
            _add_block(desk, desk.state[ROWS] + 1, single.length, count * single.height)
            count += 1 + pick(desk.state, 1 + count // 6)
    _mixed_sections(desk, singles, last, height, times)
    spare = desk.state[BLOCKS]
    for block in range(last, spare):
        mark_scarce(desk, block, length, height, times)
    gap = spare - singles
    while gap > 1 and spare < len(desk.blocks):  # Shell sort, with the spare slot as its hand
        gap = max(1, gap * 5 // 11)
        for block in range(singles + gap, spare):
            desk.blocks[spare] = desk.blocks[block]
            at = block
            while at >= singles + gap and desk.blocks[at - gap].height > desk.blocks[spare].height:
                desk.blocks[at] = desk.blocks[at - gap]
                at -= gap
            desk.blocks[at] = desk.blocks[spare]
        desk.state[WORK] += 2 * (spare - singles)


@inner
def best_strips(
    desk: Desk, length: int, height: int, direction: int, times: int, strips: int
) -> int:
    """Add the best strip of each height that is to be cut `times` times."""
    first = desk.state[BLOCKS]
    _sections(desk, length, height // times, direction, times)
    last = desk.state[BLOCKS]
    flush = desk.state[EXACT] == 1 and desk.state[STAGES] == 2
    clear(desk)
    seen = 0
    for block in range(first, last):
        section = desk.blocks[block]
        offer_block(desk, block, times, section.length, length, desk.state[LIMIT])
        if block + 1 < last and desk.blocks[block + 1].height == section.height:
            continue
        node = best_node(desk, MAIN)
        if node != seen and _has_space(desk):
            seen, row, tallest = node, desk.state[ROWS], 0
            while node:
                link = desk.nodes[node]
                part, start = desk.blocks[link.block], row
                row = copy_rows(desk.rows, part.first, part.last, desk.rows, row)
                while link.parent and desk.nodes[link.parent].block == link.block:
                    desk.rows[start, REPEAT] += link.copies
                    link = desk.nodes[link.parent]
                repeat = desk.rows[start, REPEAT] - 1 + link.copies
                for at in range(start, row):
                    desk.rows[at, REPEAT] = repeat
                tallest, node = max(tallest, part.height), link.parent
            strips = _add_strip(desk, row, tallest, strips)
        if flush:
            clear(desk)
            seen = 0
    return strips


@inner
def _refill(desk: Desk, first: int, last: int, height: int, direction: int, strips: int) -> int:
    """Add the strip of one height that has a fixed strip's cross cuts, if there is one."""
    flush = desk.state[EXACT] == 1 and desk.state[STAGES] == 2
    start = row = desk.state[ROWS]
    tallest, complete = 0, True
    for model in range(first, last):
        length = length_of(desk.kinds, desk.fixed[model, SHAPE])
        left = desk.fixed[model, REPEAT] * desk.fixed[model, OPENS]
        while left and complete:
            best, best_gain = -1, REFUSED
            desk.state[WORK] += len(desk.by_height) // 2
            for shape in desk.by_height:
                if (
                    length_of(desk.kinds, shape) == length
                    and lies_on(desk.kinds, shape, length, height, direction)
                    and not (flush and height_of(desk.kinds, shape) != height)
                ):
                    gain = gain_of(desk.offer, shape >> 1, desk.used[shape >> 1], ONE)
                    if gain > best_gain:
                        best, best_gain = shape, gain
            complete = best >= 0
            if complete:
                kind, repeat = best >> 1, 1
                while repeat < left and (
                    gain_of(desk.offer, kind, desk.used[kind] + repeat, ONE) >= best_gain
                ):
                    repeat += 1
                write_row(desk.rows, row, best, repeat)
                desk.used[kind] += repeat
                tallest, left, row = (
                    max(tallest, height_of(desk.kinds, best)),
                    left - repeat,
                    row + 1,
                )
    tally(desk.used, desk.rows, start, row, -ONE)
    return _add_strip(desk, row, height, strips) if complete and tallest == height else strips


@inner
def group_mates(desk: Desk, first: int, last: int, height: int, direction: int, strips: int) -> int:
    """Add strips that would join the group of a fixed one: itself, and others of its lengths."""
    if desk.fixed[first, HEIGHT] <= height and _has_space(desk):
        row = copy_rows(desk.fixed, first, last, desk.rows, desk.state[ROWS])
        for at in range(desk.state[ROWS], row):
            desk.rows[at, COPIES] = 1
        strips = _add_strip(desk, row, desk.fixed[first, HEIGHT], strips)
    tried = 0
    desk.state[WORK] += len(desk.by_height)
    for shape in desk.by_height:
        across = height_of(desk.kinds, shape)
        kind = shape >> 1
        if tried < across <= height and gain_of(desk.offer, kind, desk.used[kind], ONE) > EPSILON:
            for row in range(first, last):
                model = desk.fixed[row, SHAPE]
                shares = length_of(desk.kinds, model) == length_of(desk.kinds, shape)
                if shares and tried < across and _has_space(desk):
                    strips, tried = _refill(desk, first, last, across, direction, strips), across
    return strips
