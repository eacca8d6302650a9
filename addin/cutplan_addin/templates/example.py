"""A week of Factory V, from Table 1 of Rangel and Figueiredo's paper."""

from __future__ import annotations

import json
from functools import cache
from importlib.resources import files

from cutplan import Job


@cache
def factory_v() -> Job:
    """One material, and the three products as three batches."""
    from cutplan.job_json import job_from_dict

    file = files("cutplan_addin.templates") / "factory_v.json"
    return job_from_dict(json.loads(file.read_text(encoding="utf-8")))
