"""Planning workbooks: the input sheets of a job, or blank ones to fill in."""

from __future__ import annotations

from datetime import datetime
from io import BytesIO
from typing import Any

from cutplan import Job, Settings
from cutplan_addin.locales import Language, Text
from cutplan_addin.reading.layout import ITEMS, SETTINGS, STOCK
from cutplan_addin.templates.example import factory_v
from cutplan_addin.templates.sheets import InputSheets
from cutplan_addin.templates.start import BUTTON_CELL, write_start

__all__ = ["BUTTON_CELL", "factory_v", "workbook", "write_inputs"]

BLANK = Job((), (), Settings(max_groups=3))
# Fixed, so that the same job gives the same bytes.
_CREATED = datetime(2026, 1, 1)


def write_inputs(
    book: Any, job: Job | None, language: Language, *, how_to_plan: Text | None = None
) -> dict[str, Any]:
    """Adds the sheets to an XlsxWriter workbook, and returns them by key.

    The first, `start`, has room for a button at `BUTTON_CELL`. `how_to_plan` replaces the step
    there that names the command.
    """
    job = job or BLANK
    book.set_properties({"title": language.say("Cutplan planning workbook"), "created": _CREATED})
    book.set_size(1600, 1000)
    sheets = InputSheets(book, language, job.settings.unit)
    return {
        "start": write_start(book, language, how_to_plan, job.items == factory_v().items),
        ITEMS.key: sheets.records(ITEMS, job.items, blank_rows=28),
        STOCK.key: sheets.records(STOCK, job.stock, blank_rows=12),
        SETTINGS.key: sheets.settings(job.settings),
    }


def workbook(job: Job | None, language: Language) -> bytes:
    """An `.xlsx` that reads back as `job`."""
    from xlsxwriter import Workbook

    data = BytesIO()
    with Workbook(data, {"in_memory": True}) as book:
        write_inputs(book, job, language)
    return data.getvalue()
