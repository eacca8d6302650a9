"""An order of patterns that keeps few stacks of parts open beside the saw.

An item's stack is open from its first pattern to its last. The search picks the next stack to
close, which means cutting every pattern that still holds the item. What can follow depends only
on the set of stacks opened so far, so those sets, as bit masks, are its states.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from cutplan.plan import Pattern

_EXACT_UP_TO = 12  # patterns, or items, that hang together
_WORK = 150_000  # states kept of each size, times the square of the items
_MOST_KEPT = 100
_BRANCHES = 6
_GREEDY_FROM = 1000  # items


class _State(NamedTuple):
    """Ordered from most to least promising among states that have opened as many stacks."""

    peak: int
    open: int
    opened: int
    before: _State | None


def peak_open_stacks(patterns: Sequence[Pattern]) -> int:
    """The most stacks open at once when the patterns are cut in this order. Fillers have none."""
    return _peak([_names(pattern) for pattern in patterns])


def in_cutting_order(patterns: Sequence[Pattern]) -> list[Pattern]:
    """The patterns in an order with a low peak; as they came, unless another order is better."""
    names = [_names(pattern) for pattern in patterns]
    order = []
    for family in _families(names):
        found = [family[at] for at in _order([names[index] for index in family])]
        order += min(family, found, key=lambda each: _peak([names[index] for index in each]))
    if _peak([names[index] for index in order]) >= _peak(names):
        return list(patterns)
    return [patterns[index] for index in order]


def _names(pattern: Pattern) -> list[str]:
    return sorted({piece.item.name for piece in pattern.pieces if not piece.item.filler})


def _peak(patterns: Sequence[Sequence[str]]) -> int:
    last = {name: at for at, names in enumerate(patterns) for name in names}
    first = {name: at for at in reversed(range(len(patterns))) for name in patterns[at]}
    change = [0] * (len(patterns) + 1)
    for name, at in first.items():
        change[at] += 1
        change[last[name] + 1] -= 1
    return max(accumulate(change))


def _families(patterns: Sequence[Sequence[str]]) -> Iterator[list[int]]:
    """Patterns that are linked by shared items. Each family can be ordered on its own."""
    holders: dict[str, list[int]] = {}
    for at, names in enumerate(patterns):
        for name in names:
            holders.setdefault(name, []).append(at)
    seen: set[int] = set()
    for start in range(len(patterns)):
        if start in seen:
            continue
        family = [start]
        seen.add(start)
        for at in family:  # grows as it is read
            for name in patterns[at]:
                new = [other for other in holders.pop(name, ()) if other not in seen]
                seen.update(new)
                family += new
        yield sorted(family)


def _order(patterns: Sequence[Sequence[str]]) -> list[int]:
    if len(patterns) <= 2:
        return list(range(len(patterns)))
    index: dict[str, int] = {}
    items = [[index.setdefault(name, len(index)) for name in names] for names in patterns]
    masks = [sum(1 << item for item in held) for held in items]
    needs = [0] * len(index)  # the stacks that must be opened to close each one
    for held, mask in zip(items, masks, strict=True):
        for item in held:
            needs[item] |= mask
    exact = min(len(patterns), len(needs)) <= _EXACT_UP_TO
    order: list[int] = []
    left = list(range(len(patterns)))
    for opened in _search(needs, exact):
        order += [at for at in left if masks[at] | opened == opened]
        left = [at for at in left if masks[at] | opened != opened]
    return order


def _search(needs: list[int], exact: bool) -> list[int]:
    """The growing sets of opened stacks. A beam search, which keeps every state when `exact`."""
    size = len(needs)
    width = max(1, min(_MOST_KEPT, _WORK // size**2))
    branches = _BRANCHES if size < _GREEDY_FROM else 1
    levels: list[dict[int, _State]] = [{} for _ in range(size + 1)]
    levels[0][0] = _State(0, 0, 0, None)
    for level in levels[:-1]:
        for state in list(level.values()) if exact else heapq.nsmallest(width, level.values()):
            grown = [need | state.opened for need in needs]
            closed = grown.count(state.opened)
            choices = list(dict.fromkeys(sorted(grown, key=int.bit_count)[closed:]))
            for opened in choices if exact else choices[:branches]:
                total = opened.bit_count()
                after = _State(max(state.peak, total - closed), total - closed, opened, state)
                known = levels[total].get(opened)
                if known is None or after[:2] < known[:2]:
                    levels[total][opened] = after
        level.clear()
    (last,) = levels[-1].values()
    path = [last.opened]
    while last.before:
        last = last.before
        path.append(last.opened)
    return path[::-1]
