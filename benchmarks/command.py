"""The whole `cutplan` command in a new process, start-up included."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Run:
    seconds: float
    mebibytes: float | None  # at the peak, where the system tells


def command(*arguments: object) -> Run:
    """Started from a small process, since a child's peak memory begins at its parent's."""
    told = subprocess.check_output([sys.executable, __file__, *map(str, arguments)])
    return Run(*json.loads(told))


def _measured(arguments: list[str]) -> Run:
    words = [sys.executable, "-m", "cutplan_addin", *arguments]
    started, peak = time.perf_counter(), None
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        if sys.platform != "win32":
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, words)
    return Run(time.perf_counter() - started, peak)


def solved(job: Path, *options: object) -> tuple[Run, dict[str, Any]]:
    """`cutplan solve` to a plan file, and that plan's totals."""
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder, "plan.json")
        run = command("solve", job, "-o", plan, *options)
        return run, json.loads(plan.read_text(encoding="utf-8"))["totals"]


if __name__ == "__main__":
    print(json.dumps(astuple(_measured(sys.argv[1:]))))
