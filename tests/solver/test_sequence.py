"""The order of patterns, and the stacks that it keeps open."""

from itertools import permutations
from random import Random

import pytest

from cutplan import Item, Pattern, Piece, Settings, Stock
from cutplan.sequence import in_cutting_order, peak_open_stacks

PANEL, SETTINGS = Stock("MDF", 2750, 1830), Settings()


def patterns(contents):
    def piece(name):
        return Piece(Item(str(name), 1, 1, 1, filler=name == "*"), 0, 0, 1, 1)

    return [
        Pattern(str(at), PANEL, 1, tuple(map(piece, names)), "length", None, SETTINGS)
        for at, names in enumerate(contents)
    ]


def peak(contents):
    return max(
        len(set().union(*contents[: at + 1]) & set().union(*contents[at:]))
        for at in range(len(contents))
    )


def test_a_stack_stays_open_between_its_patterns_and_fillers_have_none():
    assert peak_open_stacks(patterns(["a*", "bc*", "a*"])) == 3
    assert peak_open_stacks(in_cutting_order(patterns(["a*", "bc*", "*", "a*"]))) == 2
    assert (peak_open_stacks([]), in_cutting_order([])) == (0, [])


def test_an_order_that_is_as_good_as_any_is_kept():
    given = patterns(["ab", "bc", "cd", "e"])
    assert in_cutting_order(given) == given


@pytest.mark.parametrize("seed", range(40))
def test_small_boards_get_the_best_order(seed):
    random = Random(seed)
    items = range(random.choice([5, 8, 16]))
    contents = [random.sample(items, random.randint(1, 4)) for _ in range(6)]
    ordered = in_cutting_order(patterns(contents))
    assert sorted(pattern.id for pattern in ordered) == list("012345")
    assert peak_open_stacks(ordered) == min(map(peak, permutations(contents)))


@pytest.mark.parametrize("count", [40, 400])
def test_a_shuffled_chain_is_put_back_in_line(count):
    contents = [(at, at + 1, at + 2) for at in range(count)]
    Random(count).shuffle(contents)
    ordered = in_cutting_order(patterns(contents))
    assert len({pattern.id for pattern in ordered}) == len(ordered) == count
    assert peak_open_stacks(ordered) == 3
