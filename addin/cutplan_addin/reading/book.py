"""The sheets of a planning workbook, or a cut list, as a job."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from cutplan import Item, Job, Settings, Stock, limits
from cutplan.faults import Fault
from cutplan.values import rules
from cutplan_addin.books.grid import Grid
from cutplan_addin.locales import Text
from cutplan_addin.reading.cells import NUMERIC, Notation, decimal_mark
from cutplan_addin.reading.layout import ITEMS, STOCK, Table
from cutplan_addin.reading.numbers import IMPERIAL, number_in
from cutplan_addin.reading.panel import panel_place, panel_unit, with_panel
from cutplan_addin.reading.problems import BAD, Log, Place, row_numbers
from cutplan_addin.reading.records import fill_boards, name_rows, read_values, unify_spelling
from cutplan_addin.reading.result import Options, Reading
from cutplan_addin.reading.rows import SIDES, Row, read_rows
from cutplan_addin.reading.settings import (
    Entry,
    flag_entries,
    setting_values,
    written_unit,
)
from cutplan_addin.reading.settings_sheet import sheet_entries
from cutplan_addin.reading.tables import Header, find_header, named_header, settle_columns
from cutplan_addin.reading.units import assign_units, job_unit, stated_unit
from cutplan_addin.reading.verdict import conclude


def read_book(grids: Mapping[str, Grid], options: Options, log: Log) -> Reading:
    """`grids` are the input sheets by the key of their table. Items alone are a cut list."""
    return _Book(grids, options, log).read()


class _Book:
    def __init__(self, grids: Mapping[str, Grid], options: Options, log: Log) -> None:
        self.grids, self.options, self.log = grids, options, log
        self.is_list = grids.keys() == {"items"}
        self.entries: dict[str, Entry] = {}
        self.rows: dict[str, list[Row]] = {}
        self.unread: set[str] = set()  # tables with rows that a logged fault keeps out of the job

    def read(self) -> Reading:
        options, log = self.options, self.log
        if "settings" in self.grids:
            self.entries = sheet_entries(self.grids["settings"], log)
        self.entries |= flag_entries(options.overrides)
        items = self._table(ITEMS, limits.MAX_ITEMS)
        stock = self._table(STOCK, limits.MAX_STOCK)
        notation = self._notation()
        for rows in self.rows.values():
            read_values(rows, notation, log)
            name_rows(rows, log, is_list=self.is_list)
        fill_boards(stock, None, log)
        unify_spelling(items, "material", log, stock)
        unify_spelling(items, "batch", log)
        stocked = {(row.values.get("material"), row.values.get("thickness")) for row in stock}
        fill_boards(items, stocked, log)
        self._defaults(items, stock)

        settings: dict[str, Any] = {"demand": "exact"} if self.is_list else {}
        settings |= setting_values(self.entries, notation, log) | {"unit": notation.unit}
        job = Job(
            tuple(_build(Item, row) for row in items),
            tuple(_build(Stock, row) for row in stock),
            Settings(**settings),
        )
        if options.panel is not None and "stock" not in self.unread:
            faults = len(log.faults)
            job = with_panel(job, options.panel, log)
            self.unread |= {"stock"} if len(log.faults) > faults else set()
        elif "stock" not in self.grids:
            self._no_stock_sheet()
        conclude(job, self._locate, log)
        names = tuple(grid.name for grid in self.grids.values())
        kind: Any = "cutlist" if self.is_list else "workbook"
        return Reading(job, log.language, tuple(log.warnings), kind, names)

    def _table(self, table: Table, most: int) -> list[Row]:
        rows = self.rows[table.key] = []
        faults = len(self.log.faults)
        header = self._header(table)
        if header and settle_columns(header, self.log, is_list=self.is_list):
            rows += read_rows(header, self.log, most=most, is_list=self.is_list)
        if len(self.log.faults) > faults:
            self.unread.add(table.key)
        return rows

    def _header(self, table: Table) -> Header | None:
        grid, log = self.grids.get(table.key), self.log
        if grid is None:
            if table is ITEMS:
                log.fault(Place(), _missing_sheet(ITEMS, log))
            return None
        if table is ITEMS and self.options.columns is not None:
            faults = len(log.faults)
            header = named_header(table, grid, self.options.columns, log)
            return header if len(log.faults) == faults else None
        if found := find_header(table, grid):
            return found
        if self.is_list:
            text = Text(
                "No row of headers with a length and a width was found. Add one, or name the "
                'columns in order, as in --columns "name,length,width,quantity".'
            )
        elif table is STOCK and self.options.panel is not None and not any(map(any, grid.rows)):
            return None
        else:
            text = Text("No row of headers was found. Add: {columns}.", columns=_needs(table, log))
        log.fault(Place(grid.name), text)
        return None

    def _no_stock_sheet(self) -> None:
        self.unread.add("stock")
        if self.is_list:
            text = Text("A cut list has no stock. Give the panel size, as in --panel 2750x1830.")
            self.log.fault(Place(), text)
        else:
            self.log.fault(Place(), _missing_sheet(STOCK, self.log))

    def _notation(self) -> Notation:
        """Settles the units and the decimal mark, from the whole file."""
        log, every = self.log, [row for rows in self.rows.values() for row in rows]
        written = written_unit(self.entries, log)
        in_inches = panel_unit(self.options.panel) == "in"
        default = written or job_unit(every, panel_in_inches=in_inches)
        unit = "in" if default in IMPERIAL else "mm"
        for rows in self.rows.values():
            for row, key, usual in assign_units(rows, default):
                text = Text("The other sizes are in {unit}. Write this one's unit too.", unit=usual)
                log.fault(row.place(key), text)
                row.values[key] = BAD
        if written and not self.entries["unit"].is_flag:
            self._compare_with_headers(written, every)
        columns = [
            (field, [(row.cells.get(field.key), row.units.get(field.key, unit)) for row in rows])
            for rows in self.rows.values()
            for field in (rows[0].header.table.columns if rows else ())
            if field.kind in NUMERIC
        ]
        columns += [
            (entry.field, [(entry.cell, entry.unit or unit)])
            for entry in self.entries.values()
            if entry.field.kind in NUMERIC and not entry.is_flag
        ]
        return Notation(log.language, unit, decimal_mark(columns))

    def _compare_with_headers(self, written: str, rows: Sequence[Row]) -> None:
        """A user who changes the Unit setting may forget that the headers name a unit too."""
        others = [
            (unit, number.value * (1000 if number.doubtful_mark else 1))
            for row in rows
            for key in SIDES
            if (unit := stated_unit(row, key))
            and unit != written
            and (number := number_in(row.cells.get(key)))
            and not number.unit
        ]
        if not others:
            return
        unit, largest = max(others, key=lambda size: size[1])
        place = self.entries["unit"].place
        if (unit == "mm" and largest < 400) or (unit == "in" and largest > 400):
            text = Text(
                "The headers say {unit}, and the sizes do not look like it. "
                "Write the same unit here and in the headers.",
                unit=unit,
            )
            self.log.fault(place, text)
        elif "in" in (unit, written):
            text = Text("The headers say {unit}, so those sizes are converted.", unit=unit)
            self.log.warn(place, text)

    def _defaults(self, items: Sequence[Row], stock: Sequence[Row]) -> None:
        for row in stock:
            if row.values.get("offcut") is True and "available" not in row.cells:
                row.values["available"] = 1
        for row in items:
            if "demand" not in row.header.columns:
                row.values["demand"] = 1
            elif row.values.get("filler") is True:
                row.values.setdefault("demand", 0)
        idle = [
            r.index for r in items if r.values.get("demand") == 0 and not r.values.get("filler")
        ]
        if idle and self.is_list:
            why = Text("their quantity is zero")
            text = Text("Rows left out ({why}): {rows}.", why=why, rows=row_numbers(idle))
            self.log.warn(Place(self.grids["items"].name), text)

    def _locate(self, fault: Fault) -> Place | None:
        if fault.section == "settings":
            return self.entries[fault.key].place if fault.key in self.entries else Place()
        section = fault.section or "items"
        rows = self.rows[section]
        if fault.index is None:
            if section in self.unread:
                return None
            grid = self.grids.get(section)
            return Place(grid.name) if grid else panel_place(self.options.panel)
        if fault.index >= len(rows):
            return panel_place(self.options.panel)
        return rows[fault.index].place(fault.key)


def _build(kind: type, row: Row) -> Any:
    """A record, with None for each required value that is missing, for the checks to report."""
    known = rules(kind)
    required = {key: None for key, rule in known.items() if rule.required}
    return kind(**required | {key: value for key, value in row.values.items() if key in known})


def _needs(table: Table, log: Log) -> str:
    return ", ".join(column.title.of(log.language) for column in table.columns if column.required)


def _missing_sheet(table: Table, log: Log) -> Text:
    return Text(
        'There is no sheet "{sheet}". Add one with the columns {columns}.',
        sheet=table.title.of(log.language),
        columns=_needs(table, log),
    )
