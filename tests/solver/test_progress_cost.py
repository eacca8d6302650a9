from cutplan import Item, Job, Stock, solve


def test_progress_prices_offcuts_as_the_plan_does():
    stock = [
        Stock("Panel", 1000, 1000, cost=100),
        Stock("Offcut", 1000, 1000, cost=30, available=1, offcut=True),
    ]
    seen = []
    plan = solve(Job([Item("Top", 900, 900, 2)], stock), progress=seen.append)
    assert (seen[-1].panels, seen[-1].cost) == (plan.panels, plan.cost) == (2, 100)
