"""The Summary sheet: what the plan takes, how good it is, and what is missing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from cutplan import BoardPlan, Item, Plan, Stock
from cutplan_addin.report import columns
from cutplan_addin.report.layout import NUMBER_WIDTH, Book, Column, Layout, summed, width_for
from cutplan_addin.report.sheet import ROW_HEIGHT, Chart, Series, Sheet
from cutplan_addin.report.wording import Wording

_CHART_ROWS = range(8, 14)


def sheet(plan: Plan, words: Wording, book: Book) -> Sheet:
    table = _board_columns(words)
    names = [
        *(words.board(board.board) for board in plan.boards),
        *(board.batch or "" for board in plan.boards),
        *(stock.name for stock in plan.job.stock),
        *(item.name for item, _ in plan.unplaced),
    ]
    widths = [width_for(names, least=14, most=30)] * 2 + [NUMBER_WIDTH] * (len(table) - 2)
    layout = book.start(words.say("Summary"), words.say("Cutting plan"), widths)
    _headline(layout, plan, words)
    if plan.unplaced:
        _shortage(layout, plan, words)
    header = layout.table(
        words.say("By board"),
        table,
        plan.boards,
        total=words.say("Total"),
        notes=_notes(plan, words),
    )
    if plan.patterns:
        _chart(layout, table, header, len(plan.boards), words)
        _to_fetch(layout, plan, words)
    return layout.sheet


def _headline(layout: Layout, plan: Plan, words: Wording) -> None:
    settings = plan.job.settings
    figures = words.say(
        "Panels: {panels}  ·  Patterns: {patterns}  ·  Saw cycles: {cycles}"
        "  ·  Surplus pieces: {surplus}",
        panels=words.say("{count} (optimal)", count=plan.panels) if plan.optimal else plan.panels,
        patterns=len(plan.patterns),
        cycles=plan.cycles,
        surplus=plan.surplus,
    )
    layout.line(figures, "heading")
    rules = words.say(
        "Method: {method}  ·  Kerf: {kerf}  ·  Trim: {trim}  ·  Stages: {stages}"
        "  ·  Most groups: {groups}  ·  Saw height: {height}",
        method=plan.method,
        kerf=words.measure(settings.kerf),
        trim=words.measure(settings.trim),
        stages=settings.stages,
        groups=settings.max_groups or words.say("no limit"),
        height=words.measure(settings.max_stack),
    )
    layout.line(rules, "note")
    if plan.stopped:
        layout.line(
            words.say("The search was stopped early. This plan is valid; a longer run may beat it.")
        )
    if plan.unplaced:
        missing = sum(count for _, count in plan.unplaced)
        layout.line(
            words.say("Stock ran out: the plan is incomplete. Pieces missing: {n}.", n=missing),
            "alert",
        )


def _board_columns(words: Wording) -> list[Column[BoardPlan]]:
    def stock_sizes(board: BoardPlan) -> str:
        used = dict.fromkeys(words.sizes(p.stock.length, p.stock.width) for p in board.patterns)
        return "\n".join(used)

    def verdict(boards: Sequence[BoardPlan]) -> str:
        if any(board.unplaced for board in boards):
            return words.say("incomplete")
        if all(board.optimal for board in boards):
            return words.say("optimal")
        above = sum(board.panels - board.lower_bound for board in boards)
        if above <= 0 or any(board.cost_lower_bound is not None for board in boards):
            return words.say("unproven")
        return words.say("{count} above", count=above)

    table: list[Column[BoardPlan]] = columns.place(words, lambda b: b.board, lambda b: b.batch)
    if not words.batches:
        table.append(Column(words.say("Panel ({unit})", unit=words.unit), "text", stock_sizes))
    return [
        *table,
        summed(words.say("Panels"), lambda board: board.panels),
        summed(words.say("Bound"), lambda board: board.lower_bound),
        Column(words.say("Result"), "number", lambda board: verdict([board]), verdict),
        summed(words.say("Patterns"), lambda board: len(board.patterns)),
        summed(words.say("Cycles"), lambda board: board.cycles),
        columns.share(words.say("Total waste"), lambda pattern: pattern.waste.total),
        columns.share(words.say("Offcut waste"), lambda pattern: pattern.waste.offcut),
        columns.share(words.say("Kerf loss"), lambda pattern: pattern.waste.kerf),
        summed(words.say("Surplus"), lambda board: board.surplus),
    ]


def _notes(plan: Plan, words: Wording) -> list[str]:
    notes = [
        words.say(
            "Bound: no plan with this number of stages can meet the demand with fewer panels. "
            "A plan that reaches it is optimal."
        )
    ]
    if any(board.cost_lower_bound is not None for board in plan.boards):
        notes.append(
            words.say(
                "Where a board has several panel sizes, optimal means the least cost or, "
                "without costs, the least area of new panels."
            )
        )
    return notes


def _chart(
    layout: Layout, table: Sequence[Column[BoardPlan]], header: int, rows: int, words: Wording
) -> None:
    headers = [column.header for column in table]
    parts = {words.say("Offcut waste"): "#1F3A5F", words.say("Kerf loss"): "#A9BCD4"}
    start, free = layout.row, int(layout.room() // ROW_HEIGHT)
    height = ROW_HEIGHT * (free if free in _CHART_ROWS else _CHART_ROWS[-1])
    layout.sheet.chart = Chart(
        row=start,
        column=0,
        width=min(layout.width - 6, 300 + 60 * rows),
        height=height - 2,
        title=words.say("Waste by board"),
        first_row=header + 1,
        last_row=header + rows,
        categories=(0, headers.index(words.say("Board"))),
        series=tuple(Series(name, headers.index(name), colour) for name, colour in parts.items()),
        number_format="0.0%",
    )
    layout.space(height)
    layout.keep_together(start)


def _stock_columns(words: Wording, panels: Counter[Stock]) -> list[Column[Stock]]:
    def name(stock: Stock) -> str:
        return words.say("{name} (offcut)", name=stock.name) if stock.offcut else stock.name

    return [
        Column(words.say("Board"), "text", lambda stock: words.board(stock.board)),
        Column(words.say("Panel"), "text", name),
        *columns.sizes(words, lambda stock: stock),
        summed(words.say("Panels"), lambda stock: panels[stock]),
    ]


def _to_fetch(layout: Layout, plan: Plan, words: Wording) -> None:
    panels: Counter[Stock] = Counter()
    for pattern in plan.patterns:
        panels[pattern.stock] += pattern.count

    def left(stock: Stock) -> int | None:
        return None if stock.available is None else stock.available - panels[stock]

    table = _stock_columns(words, panels)
    if any(stock.available is not None for stock in panels):
        table.append(Column(words.say("In stock"), "number", lambda stock: stock.available))
        table.append(Column(words.say("Left"), "number", left))
    used = [stock for stock in plan.job.stock if stock in panels]
    layout.table(words.say("Panels to fetch"), table, used, total=words.say("Total"))


def _shortage(layout: Layout, plan: Plan, words: Wording) -> None:
    missing = dict(plan.unplaced)
    table: list[Column[Item]] = [
        Column(words.say("Board"), "text", lambda item: words.board(item.board)),
        Column(words.say("Item"), "text", lambda item: item.name),
        *columns.sizes(words, lambda item: item),
        summed(words.say("Missing"), lambda item: missing[item]),
    ]
    if words.batches:
        table.append(Column(words.say("Batch"), "number", lambda item: words.batch(item.batch)))
    to_buy: Counter[Stock] = Counter()
    for board in plan.boards:
        to_buy.update(dict(board.to_buy))
    total = words.say("Total")
    if to_buy:
        buying = _stock_columns(words, to_buy)
        layout.table(words.say("Panels to buy"), buying, list(to_buy), total=total)
    layout.table(words.say("Missing pieces"), table, list(missing), total=total)
