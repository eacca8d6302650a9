"""The Settings sheet, and the flags that override it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from cutplan.job_json import newer_version
from cutplan_addin.books.grid import Cell, Grid
from cutplan_addin.locales import Text
from cutplan_addin.reading.cells import Notation
from cutplan_addin.reading.headers import split_unit
from cutplan_addin.reading.layout import (
    FORMAT_VERSION,
    SETTING_ROWS,
    SETTINGS,
    VERSION,
    Field,
    Kind,
)
from cutplan_addin.reading.numbers import UNITS
from cutplan_addin.reading.problems import BadValueError, Log, Place
from cutplan_addin.reading.records import BAD
from cutplan_addin.reading.tables import filled_rows, find_header
from cutplan_addin.reading.vocabulary import SETTING_NAMES
from cutplan_addin.reading.words import as_text, fold, is_blank, nearest


@dataclass(frozen=True)
class Entry:
    """A setting as it was written."""

    field: Field
    place: Place
    unit: str | None = None  # in its title

    @property
    def cell(self) -> Cell:
        return self.place.value

    @property
    def is_flag(self) -> bool:
        return self.place.sheet is None


@cache
def _by_name() -> dict[str, Field]:
    return {
        fold(name).replace(" ", ""): field
        for field in (*SETTING_ROWS, VERSION)
        for name in (field.key, *field.title, *SETTING_NAMES.get(field.key, field.key).split(","))
    }


def sheet_entries(grid: Grid, log: Log) -> dict[str, Entry]:
    """The settings that have a value. Raises `InputError` for a workbook of a newer version."""
    header = find_header(SETTINGS, grid)
    if header and header.is_complete:
        best = sorted(header.matches, key=lambda column: -column.rank)
        columns = {column.field.key: column.index for column in best}
        start, names, values = header.row + 1, columns["setting"], columns["value"]
    else:
        start, names, values = 0, None, None
    entries: dict[str, Entry] = {}
    for index, row in filled_rows(grid, start):
        first = next(i for i, cell in enumerate(row) if not is_blank(cell))
        name = Place.at(grid, index, first if names is None else names)
        title = as_text(name.value)
        place = Place.at(grid, index, first + 1 if values is None else values, title)
        if is_blank(place.value):
            continue
        words, _, unit = split_unit(title)
        if not (field := _by_name().get("".join(words))):
            log.warn(name, _unknown(" ".join(words), log))
        elif field.key in entries and as_text(entries[field.key].cell) != as_text(place.value):
            text = Text(
                "This setting is also in {cell}, with another value. Remove one of the two.",
                cell=entries[field.key].place.cell,
            )
            log.fault(place, text)
        else:
            entries[field.key] = Entry(field, place, unit)
    if entry := entries.pop(VERSION.key, None):
        version = _read(entry, Notation(log.language), log)
        if isinstance(version, int) and version > FORMAT_VERSION:
            alone = Log(log.language)  # whatever else seems wrong may be right in that version
            alone.fault(entry.place, newer_version(version, FORMAT_VERSION))
            raise alone.error()
    return entries


def _unknown(title: str, log: Log) -> Text:
    if near := nearest(title.replace(" ", ""), _by_name(), likeness=0.7):
        setting = _by_name()[near].title.of(log.language)
        return Text('This row is left out. If it means "{setting}", rename it.', setting=setting)
    return Text("This is not a setting, and is left out.")


def flag_entries(overrides: Mapping[str, str]) -> dict[str, Entry]:
    fields = {field.key: field for field in SETTING_ROWS}
    return {
        key: Entry(fields[key], Place(label="--" + key.replace("_", "-"), value=text))
        for key, text in overrides.items()
    }


def written_unit(entries: Mapping[str, Entry], log: Log) -> str | None:
    """The unit setting: also `cm` or `m`, which make a job in millimetres."""
    if not (entry := entries.get("unit")):
        return None
    unit = UNITS.get(fold(as_text(entry.cell).replace('"', "in")))
    if unit is None:
        log.fault(entry.place, Text("Write one of: {choices}.", choices="mm, cm, m, in"))
    return unit


def setting_values(entries: Mapping[str, Entry], notation: Notation, log: Log) -> dict[str, object]:
    """The value of each setting but the unit."""
    typed = Notation(notation.language, notation.unit)  # a flag is not written as the file is
    return {
        key: _read(entry, typed if entry.is_flag else notation, log)
        for key, entry in entries.items()
        if key != "unit"
    }


def _read(entry: Entry, notation: Notation, log: Log) -> object:
    if entry.field.unlimited and is_blank(entry.cell):
        return None
    try:
        return notation.read(
            entry.field, entry.cell, entry.unit if entry.field.kind is Kind.SIZE else None
        )
    except BadValueError as error:
        log.fault(entry.place, error.text)
        return BAD
