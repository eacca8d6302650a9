"""The Compare sheet: what each choice of settings would take."""

from __future__ import annotations

import re

from cutplan_addin.locales import LANGUAGES, Text

_NAME = Text("Compare")


def is_compare_sheet(name: str) -> bool:
    """Whether a result sheet of this name, in any language, is the Compare sheet."""
    plain = re.sub(r" \(\d+\)$", "", name).casefold()
    return any(plain == language.render(_NAME).casefold() for language in LANGUAGES.values())
