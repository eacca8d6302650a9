"""The kinds of file that the commands write, by suffix."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from cutplan import Job, Plan
from cutplan_addin.cli.source import BOOK_SUFFIXES, Source
from cutplan_addin.locales import Language


def _json(document: object) -> bytes:
    # Escaped to ASCII, which a reader with any default encoding gets right.
    return (json.dumps(document, indent=1) + "\n").encode("ascii")


def _job_json(job: Job, language: Language) -> bytes:
    from cutplan.job_json import job_to_dict

    return _json(job_to_dict(job))


def _plain_workbook(job: Job | None, language: Language) -> bytes:
    from cutplan_addin.templates import workbook

    return workbook(job, language)


def _button_workbook(job: Job | None, language: Language) -> bytes:
    from cutplan_addin.excel.build import button_workbook

    return button_workbook(job, language)


# What `new` makes. None is a blank workbook.
WORKBOOKS: dict[str, Callable[[Job | None, Language], bytes]] = {
    ".xlsx": _plain_workbook,
    ".xlsm": _button_workbook,
}

# What `convert` makes.
JOBS: dict[str, Callable[[Job, Language], bytes]] = {**WORKBOOKS, ".json": _job_json}


@dataclass
class Solved:
    """A plan and the input that it answers."""

    source: Source
    plan: Plan
    made: datetime = field(default_factory=datetime.now)

    def as_json(self) -> bytes:
        from cutplan import plan_to_dict

        return _json(plan_to_dict(self.plan))

    def as_workbook(self, suffix: str) -> bytes:
        """The user's own workbook, or else a new one of the inputs, with the results."""
        from cutplan_addin.books.graft import graft, retype, user_sheets
        from cutplan_addin.books.xlsx_sheets import render
        from cutplan_addin.report import build_sheets

        source = self.source
        if source.book is None:
            book = WORKBOOKS[suffix](source.job, source.language)
        else:
            book = retype(source.book, suffix)
        sheets = build_sheets(
            self.plan,
            source.language,
            taken=user_sheets(book),
            source=source.path.name,
            made=self.made,
        )
        return graft(book, render(sheets))


def _results_workbook(suffix: str) -> Callable[[Solved], bytes]:
    return lambda solved: solved.as_workbook(suffix)


# What `solve -o` makes.
RESULTS: dict[str, Callable[[Solved], bytes]] = {
    **{suffix: _results_workbook(suffix) for suffix in WORKBOOKS},
    ".json": Solved.as_json,
}


# What it makes of a planning workbook, which is copied with all that it holds.
BOOK_RESULTS = {suffix: _results_workbook(suffix) for suffix in BOOK_SUFFIXES} | RESULTS


def suffix_of(path: Path) -> str:
    return path.suffix.lower()
