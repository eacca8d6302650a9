"""The Waste sheet: the paper's Tables 2 and 3 for this plan, then every pattern."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from cutplan import BoardPlan, Pattern, Plan, losses, measures
from cutplan.losses import over_limit
from cutplan_addin.report import columns
from cutplan_addin.report.layout import Book, Column, Layout, summed, width_for
from cutplan_addin.report.sheet import Sheet
from cutplan_addin.report.wording import Wording

_FIGURE_WIDTH = 9


def sheet(plan: Plan, words: Wording, book: Book) -> Sheet:
    place: list[Column[BoardPlan]] = columns.place(words, lambda b: b.board, lambda b: b.batch)
    figures = _figures(plan, words)
    widths = [width_for(str(c.value(board)) for board in plan.boards) for c in place]
    widths += [_FIGURE_WIDTH] * (len(figures) - 3) + [_FIGURE_WIDTH + 1] * 3
    layout = book.start(words.say("Waste"), words.say("Waste"), widths)
    by_board: list[Column[BoardPlan]] = [*place, *figures]
    total = words.say("Total")
    layout.table(
        words.say("By board"), by_board, plan.boards, total=total, notes=_notes(plan, words)
    )
    if words.batches:
        batches = columns.grouped(plan.boards, lambda board: board.batch)
        by_batch: list[Column[Plan]] = [
            Column(words.say("Batch"), "text", lambda part: words.batch(part.boards[0].batch)),
            summed(words.say("Boards"), lambda part: len(part.boards)),
            *figures,
        ]
        parts = [replace(plan, boards=tuple(boards)) for boards in batches.values()]
        layout.table(words.say("By batch"), by_batch, parts, total=total)
    if plan.patterns:
        _by_pattern(layout, plan, words)
    return layout.sheet


def _keeps(plan: Plan) -> bool:
    return any(pattern.offcuts for pattern in plan.patterns)


def _figures(plan: Plan, words: Wording) -> list[Column[BoardPlan | Plan]]:
    kinds: dict[str, Callable[[Pattern], float]] = {
        words.say("Total waste"): lambda pattern: pattern.waste.total,
        words.say("Offcut waste"): lambda pattern: pattern.waste.offcut,
        words.say("Kerf loss"): lambda pattern: pattern.waste.kerf,
    }
    spread = {"max": words.say("max"), "mean": words.say("mean"), "min": words.say("min")}
    return [
        summed(words.say("Panels"), lambda row: row.panels),
        summed(words.say("Patterns"), lambda row: len(row.patterns)),
        *(
            columns.share(f"{kind}\n{label}", measure, which)
            for kind, measure in kinds.items()
            for which, label in spread.items()
        ),
        *([columns.share(words.say("Offcuts kept"), losses.kept)] if _keeps(plan) else []),
        columns.share(
            words.say("Waste with surplus"), lambda p: measures.waste_with_surplus(p, plan.made)
        ),
        summed(words.say("Patterns over limit"), lambda row: sum(map(over_limit, row.patterns))),
    ]


def _notes(plan: Plan, words: Wording) -> list[str]:
    return [
        words.say(
            "Total waste is the share of a panel that is not pieces: kerf loss (sawdust) plus "
            "offcut waste (the rest, with trim and offcuts to keep). Means are weighted by panels."
        ),
        words.say(
            "Waste with surplus is the mean total waste when pieces beyond the demand count as "
            "lost. The limit of {limit}% applies to offcut waste less the offcuts kept.",
            limit=float(plan.job.settings.waste_limit),
        ),
    ]


def _by_pattern(layout: Layout, plan: Plan, words: Wording) -> None:
    limit = float(plan.job.settings.waste_limit)
    over = words.say("▲ over")
    place: list[Column[Pattern]] = columns.place(words, lambda p: p.stock.board, lambda p: p.batch)
    table: list[Column[Pattern]] = [
        *place,
        Column(words.say("Pattern"), "number", lambda p: p.id),
        Column(words.say("Panels"), "number", lambda p: p.count),
        Column(words.say("Cycles"), "number", lambda p: p.cycles),
        Column(words.say("Groups"), "number", lambda p: p.groups),
        Column(words.say("Total waste"), "percent", lambda p: p.waste.total),
        Column(words.say("Offcut waste"), "percent", lambda p: p.waste.offcut),
        Column(words.say("Kerf loss"), "percent", lambda p: p.waste.kerf),
    ]
    if _keeps(plan):
        table.append(Column(words.say("Offcuts kept"), "percent", losses.kept))
        table.append(Column(words.say("Offcut waste not kept"), "percent", losses.scrap))
    heading = words.say("Limit {limit}%", limit=limit)
    table.append(Column(heading, "number", lambda p: over if over_limit(p) else None))
    header = layout.table(words.say("By pattern"), table, plan.patterns)
    layout.sheet.repeat_row = header
    for row, pattern in enumerate(plan.patterns, header + 1):
        if over_limit(pattern):
            at = row, len(table) - 1
            layout.sheet.cells[at] = layout.sheet.cells[at]._replace(style="flag")
