"""How a result sheet is told from a user's sheet.

A result sheet carries a defined name, scoped to it, whose value is the sheet's own name as a string
constant. A sheet that the user renames or copies no longer matches its mark, and becomes theirs.
"""

NAME = "cutplan_result"


def formula(sheet: str) -> str:
    """The value of the mark on the sheet of this name, such as `="Summary"`."""
    return '="' + sheet.replace('"', '""') + '"'


def is_ours(sheet: str, marked: str | None) -> bool:
    """Whether a sheet is a result sheet, given its mark's value, with or without the `=`."""
    return marked is not None and "=" + marked.strip().removeprefix("=") == formula(sheet)
