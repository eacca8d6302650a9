"""The short table that ends a run."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from cutplan import BoardPlan, Plan, measures
from cutplan_addin.locales import Language, Text


def aligned(rows: Sequence[Sequence[str]], names: int) -> str:
    """Plain columns that no pipe wraps or cuts; those after the first `names` hold numbers."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if index < names else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )


def plan_table(plan: Plan, language: Language) -> str:
    headings = (
        Text("Board"),
        Text("Batch"),
        Text("Panels"),
        Text("Bound"),
        Text("Patterns"),
        Text("Cycles"),
        Text("Waste"),
        Text("Surplus"),
    )
    rows = [[language.render(heading) for heading in headings]]
    for board in plan.boards:
        name = str(board.board) or ", ".join(s.name for s in plan.job.stock_of(board.board))
        rows.append([name, board.batch or "", *_figures(board, language)])
    rows.append([language.say("Total"), "", *_figures(plan, language)])
    if not any(board.batch for board in plan.boards):
        return aligned([[row[0], *row[2:]] for row in rows], names=1)
    return aligned(rows, names=2)


def shortage(plan: Plan) -> Iterator[Text]:
    """What is missing from a partial plan, and what would complete it."""
    if plan.unplaced:
        yield Text("Stock ran out, so this plan is partial.")
    for item, missing in plan.unplaced:
        yield Text("Pieces missing of {item}: {count}", item=item.name, count=missing)
    to_buy: Counter[str] = Counter()
    for board in plan.boards:
        for stock, panels in board.to_buy:
            to_buy[stock.name] += panels
    for name, panels in to_buy.items():
        yield Text("Panels to buy of {stock}: {count}", stock=name, count=panels)


def _figures(plan: Plan | BoardPlan, language: Language) -> list[str]:
    waste = measures.spread(plan.patterns, lambda pattern: pattern.waste.total).mean
    return [
        str(plan.panels),
        language.say("optimal") if plan.optimal else str(plan.lower_bound),
        str(len(plan.patterns)),
        str(plan.cycles),
        f"{language.number(100 * waste, 1)}%",
        str(plan.surplus),
    ]
