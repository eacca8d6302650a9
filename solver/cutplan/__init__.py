"""Cutting plans for wood panels: `solve(job)` returns a verified plan.

The names below are the public interface. Submodules are internal.
"""

from cutplan.faults import JobError
from cutplan.job import Item, Job, Settings, Stock
from cutplan.plan import BoardPlan, Pattern, Piece, Plan
from cutplan.progress import Progress

__all__ = [
    "BoardPlan",
    "Item",
    "Job",
    "JobError",
    "Pattern",
    "Piece",
    "Plan",
    "Progress",
    "Settings",
    "Stock",
]
