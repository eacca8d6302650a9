"""The verifier refuses each kind of wrong plan."""

from dataclasses import replace

import pytest

from cutplan import BoardPlan, Item, Job, Pattern, Piece, Plan, Settings, Stock
from cutplan.verify import InvalidPlanError, verify

STOCK = Stock("S", 100, 100)
A = Item("A", 40, 20, 2, rotate=False)
B = Item("B", 20, 10, 1)
GOOD = [(A, 0, 0, 40, 20), (A, 42, 0, 40, 20), (B, 0, 22, 20, 10)]


def plan_of(pieces=GOOD, items=(A, B), stock=STOCK, bound=1, **settings):
    job = Job(items, (stock,), Settings(**{"kerf": 2} | settings))
    pattern = Pattern("1", stock, 1, tuple(Piece(*p) for p in pieces), "length", None, job.settings)
    return Plan(job, "best", (BoardPlan(stock.board, None, (pattern,), bound),))


def with_b(**changes):
    other = replace(B, **changes)
    return plan_of([*GOOD[:2], (other, 0, 22, 20, 10)], (A, other))


STACKED = [(A, 0, 0, 40, 20), (A, 0, 22, 40, 20), (B, 42, 15, 20, 10)]
TRIMMED = [(A, 0, 0, 40, 20), (A, 0, 22, 40, 20), (B, 42, 0, 20, 10)]


@pytest.mark.parametrize(
    "plan", [plan_of(), plan_of(STACKED, stages=3), plan_of(TRIMMED), plan_of(max_groups=2)]
)
def test_good_plans_pass(plan):
    assert verify(plan) is None


@pytest.mark.parametrize(
    ("plan", "fault"),
    [
        (plan_of(kerf=2.000001), "cannot be cut"),
        (plan_of([*GOOD[:2], (B, 0, 5, 20, 10)]), "cannot be cut"),
        (plan_of(STACKED), "cannot be cut in 2 stages"),
        (plan_of(TRIMMED, exact=True), "cannot be cut"),
        (plan_of(trim=1), "off the panel"),
        (plan_of(stock=Stock("S", 81.9, 100)), "off the panel"),
        (plan_of([(A, 0, 40, 20, 40), *GOOD[1:]]), "size or grain"),
        (plan_of(first_cut="width"), "wrong way"),
        (plan_of(max_groups=1), "2 groups"),
        (plan_of(GOOD[1:]), "1 of 2 are cut"),
        (plan_of([*GOOD, (B, 22, 22, 20, 10)], demand="exact"), "at most 1"),
        (plan_of(stock=replace(STOCK, available=0)), "more than the stock"),
        (plan_of(bound=2), "lower bound"),
        (with_b(material="Oak"), "wrong board"),
        (with_b(batch="Friday"), "another batch"),
    ],
)
def test_wrong_plans_are_refused(plan, fault):
    with pytest.raises(InvalidPlanError, match=fault):
        verify(plan)
