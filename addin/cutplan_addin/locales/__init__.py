"""English and Brazilian Portuguese.

English sentences stand in the code, as the first argument of `Text(...)` or `.say(...)`. Each
has its translation in one of the `pt/*.toml` files, under the English sentence as its key.
"""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from cutplan.faults import Text
from cutplan.sizes import size_text

__all__ = ["ENGLISH", "LANGUAGES", "PORTUGUESE", "Language", "Text", "catalogue"]


@cache
def catalogue(code: str) -> dict[str, str]:
    """Every translation of a language, by English sentence."""
    folder = files(__name__) / code
    found: dict[str, str] = {}
    for file in sorted(folder.iterdir(), key=lambda f: f.name) if folder.is_dir() else ():
        if file.name.endswith(".toml"):
            found |= tomllib.loads(file.read_text(encoding="utf-8"))
    return found


@dataclass(frozen=True)
class Language:
    code: str
    decimal_mark: str

    def say(self, template: str, /, **values: object) -> str:
        return self.render(Text(template, **values))

    def render(self, text: Text) -> str:
        template = catalogue(self.code).get(text.template, text.template)
        return template.format(**{name: self._show(value) for name, value in text.values.items()})

    def number(self, value: float, decimals: int | None = None) -> str:
        """A number without thousands marks, which a size at the saw is better without."""
        text = size_text(value) if decimals is None else f"{value:.{decimals}f}"
        return text.replace(".", self.decimal_mark)

    def _show(self, value: object) -> object:
        if isinstance(value, Text):
            return self.render(value)
        return self.number(value) if isinstance(value, float) else value


ENGLISH = Language("en", ".")
PORTUGUESE = Language("pt", ",")
LANGUAGES = {language.code: language for language in (ENGLISH, PORTUGUESE)}
