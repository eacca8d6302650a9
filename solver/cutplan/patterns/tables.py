"""The arrays that the kernels work on."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cutplan.patterns.compiled import inlined

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

# A layout is a table with one row for each run of equal pieces. A strip is cut COPIES times and
# divides into sections; a section stands REPEAT times in the strip and holds COUNT pieces of a
# SHAPE, side by side (more than one piece needs a third stage). HEIGHT is the strip's on its
# first row and 0 on the others; OPENS is 1 on the first row of a section.
HEIGHT, COPIES, OPENS, REPEAT, SHAPE, COUNT = range(6)
ROW = 6

# What one panel may earn from a kind: VALUE a piece up to NEED pieces (not always a whole
# number), SPARE (0 or a toll) a piece beyond, and never more than ROOM pieces.
VALUE, NEED, SPARE, ROOM = range(4)

# Rules and counters. GROUPS is 0 for no limit; LIMIT caps the knapsack lists. NODES, BLOCKS and
# ROWS count what is in use, and OFFERED joins the masks of the blocks in the current knapsack.
STAGES, EXACT, GROUPS, LIMIT, SEED, WORK, NODES, BLOCKS, ROWS, OFFERED = range(10)

# Constants passed between kernels are typed, or numba compiles the callee once for each value.
ZERO: Any = np.int64(0)
ONE: Any = np.int64(1)

LIST_LENGTH = 1 << 15
LAYERS = 6
EPSILON = 1e-11
REFUSED = -1e30

NODE = np.dtype(
    [("span", "i8"), ("value", "f8"), ("mask", "i8")]
    + [(name, "i4") for name in ("parent", "block", "copies")],
    align=True,
)
BLOCK = np.dtype(
    [(name, "i8") for name in ("length", "height", "first", "last", "mask")]
    # For strips: their group, whether it is open already, and the copies they were made for.
    + [(name, "i8") for name in ("key", "free", "fewest", "most")]
)


class Desk(NamedTuple):
    """One thread's working space."""

    kinds: Ints  # length, width, and 1 where it may turn
    by_height: Ints  # shapes, lowest first
    state: Ints
    offer: Floats
    used: Ints  # pieces of each kind in the layout being built
    nodes: NDArray[Any]  # knapsack solutions, as chains of blocks
    lists: NDArray[np.int32]  # Pareto lists of nodes, each with its length in column 0
    blocks: NDArray[Any]  # what the knapsacks choose from: pieces, sections and strips
    order: Ints
    rows: Ints  # the blocks' contents
    fixed: Ints  # the part of the layout that is decided
    built: Ints  # the best complete layout so far


def new_desk(kinds: Ints, most_pieces: int) -> Desk:
    count = len(kinds)
    blocks = 8192 + 32 * count
    return Desk(
        kinds=kinds,
        by_height=np.argsort(kinds[:, 1::-1].ravel(), kind="stable").astype(np.int64),
        state=np.zeros(10, np.int64),
        offer=np.zeros((count, 4)),
        used=np.zeros(count, np.int64),
        nodes=np.empty(min(1 << 21, (1 << 17) + (count << 13)), NODE),
        lists=np.empty((LAYERS + 2, LIST_LENGTH), np.int32),
        blocks=np.empty(blocks, BLOCK),
        order=np.empty(blocks, np.int64),
        rows=np.empty((8 * blocks + 2 * most_pieces, ROW), np.int64),
        fixed=np.empty((most_pieces + 1, ROW), np.int64),
        built=np.empty((most_pieces + 1, ROW), np.int64),
    )


@inlined
def length_of(kinds: Ints, shape: int) -> Any:
    return kinds[shape >> 1, shape & 1]


@inlined
def height_of(kinds: Ints, shape: int) -> Any:
    return kinds[shape >> 1, 1 - (shape & 1)]


@inlined
def pieces_in(rows: Ints, row: int) -> Any:
    return rows[row, COPIES] * rows[row, REPEAT] * rows[row, COUNT]


@inlined
def strip_end(rows: Ints, first: int, last: int) -> int:
    """The row after the strip that starts at `first`."""
    end = first + 1
    while end < last and rows[end, HEIGHT] == 0:
        end += 1
    return end


@inlined
def copy_rows(source: Ints, first: int, last: int, target: Ints, at: int) -> int:
    for row in range(first, last):
        for column in range(ROW):
            target[at, column] = source[row, column]
        at += 1
    return at


@inlined
def write_row(rows: Ints, row: int, shape: int, repeat: int) -> None:
    """A section of one piece."""
    rows[row, HEIGHT] = 0
    rows[row, COPIES] = rows[row, OPENS] = rows[row, COUNT] = 1
    rows[row, REPEAT] = repeat
    rows[row, SHAPE] = shape


@inlined
def tally(made: Ints, rows: Ints, first: int, last: int, times: int) -> None:
    for row in range(first, last):
        made[rows[row, SHAPE] >> 1] += times * pieces_in(rows, row)


@inlined
def gain_of(offer: Floats, kind: int, held: int, added: int) -> Any:
    if held + added > offer[kind, ROOM]:
        return REFUSED
    needed = min(float(added), max(0.0, offer[kind, NEED] - held))
    return offer[kind, VALUE] * needed + offer[kind, SPARE] * (added - needed)


@inlined
def worth(offer: Floats, used: Ints, rows: Ints, first: int, last: int, times: int) -> float:
    """What some rows would add to the layout being built."""
    gain = 0.0
    for row in range(first, last):
        kind, added = rows[row, SHAPE] >> 1, times * pieces_in(rows, row)
        gain += gain_of(offer, kind, used[kind], added)
        used[kind] += added
    tally(used, rows, first, last, -times)
    return gain


@inlined
def mixed(number: int) -> int:
    """A hash; sums of these stand for multisets."""
    number = (number ^ (number >> 31)) * 0x2545F4914F6CDD1D
    return (number ^ (number >> 29)) * 0x1B03738712FAD5C9


@inlined
def chance(state: Ints) -> Any:
    """A number in [0, 1), from a generator that is the same on every platform."""
    state[SEED] = (state[SEED] * 48271) % 2147483647
    return (state[SEED] - 1) / 2147483646


@inlined
def pick(state: Ints, count: int) -> int:
    return int(chance(state) * count)
