"""The last step of every reading: the job's checks, placed in the user's file."""

from __future__ import annotations

from collections.abc import Callable

from cutplan import Job
from cutplan.checks import check
from cutplan.faults import Fault
from cutplan_addin.reading.problems import BAD, Log, Place
from cutplan_addin.reading.slips import slips


def conclude(job: Job, locate: Callable[[Fault], Place | None], log: Log) -> None:
    """Logs the job's faults and slips, and raises `InputError` if there is any fault.

    `locate` returns None for a fault that only follows from one that is logged already.
    """
    for fault in check(job):
        if value_at(job, fault) is not BAD and (place := locate(fault)):
            log.fault(place, fault.text)
    if log.faults:
        raise log.error()
    for slip in slips(job):
        log.warn(locate(slip) or Place(), slip.text)


def value_at(job: Job, fault: Fault) -> object:
    if not fault.section or not fault.key:
        return None
    record = getattr(job, fault.section)
    return getattr(record if fault.index is None else record[fault.index], fault.key, None)
