"""What is wrong with a job, in a form that a caller can place and translate."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from cutplan.sizes import size_text

Section = Literal["items", "stock", "settings"]


class Text:
    """An English sentence with its values kept apart, so that it can be translated later."""

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def __str__(self) -> str:
        shown = {k: size_text(v) if isinstance(v, float) else v for k, v in self.values.items()}
        return self.template.format(**shown)

    def __repr__(self) -> str:
        return f"Text({str(self)!r})"


@dataclass(frozen=True)
class Fault:
    """One thing to mend, at `job.<section>[index].<key>` as far as that is known."""

    text: Text
    section: Section | None = None
    index: int | None = None
    key: str | None = None

    @property
    def place(self) -> str:
        record = self.section if self.index is None else f"{self.section}[{self.index}]"
        return ".".join(part for part in (record, self.key) if part)

    def __str__(self) -> str:
        return f"{self.place}: {self.text}" if self.place else str(self.text)


class JobError(ValueError):
    """The job cannot be planned. `faults` lists every reason."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))
