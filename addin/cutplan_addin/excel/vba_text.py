"""Text as it stands in VBA source."""

import re


def literal(text: str) -> str:
    """An expression in ASCII, since VBA source is read in the code page of the user's system."""
    runs = re.findall(r"[ -~]+|.", text, re.DOTALL)
    return " & ".join(
        '"' + run.replace('"', '""') + '"' if " " <= run[0] <= "~" else f"ChrW({ord(run)})"
        for run in runs
    )
