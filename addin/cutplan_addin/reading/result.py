"""What a reading is given, and what it returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from cutplan import Job
from cutplan_addin.locales import Language
from cutplan_addin.reading.problems import Problem


@dataclass(frozen=True)
class Options:
    """What the command line adds to the file."""

    overrides: Mapping[str, str] = field(default_factory=dict)
    panel: str | None = None
    columns: str | None = None
    language: Language | None = None


@dataclass(frozen=True)
class Reading:
    job: Job
    language: Language
    warnings: tuple[Problem, ...]
    kind: Literal["workbook", "job", "cutlist"]
    sheets: tuple[str, ...] = ()  # the input sheets, as the user named them
