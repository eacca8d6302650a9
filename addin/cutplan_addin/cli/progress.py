"""Progress on stderr: a live bar in a terminal, and now and then a line in a log."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cutplan import Progress
from cutplan_addin.cli.terminal import Terminal
from cutplan_addin.locales import Text

SECONDS_BETWEEN_LINES = 3

Listener = Callable[[Progress], None]


@contextmanager
def showing_progress(terminal: Terminal) -> Iterator[Listener]:
    """Yields the listener to hand to `solve`."""
    said_compiling = False
    with _bar(terminal) if sys.stderr.isatty() else _lines(terminal) as show:

        def listen(progress: Progress) -> None:
            nonlocal said_compiling
            if progress.compiling and not said_compiling:
                said_compiling = True
                terminal.note(
                    Text("Compiling the optimiser. Only the first run after an install does this.")
                )
            show(progress)

        yield listen


def _status(progress: Progress) -> Text:
    counts = Text("Boards planned: {done} of {total}", done=progress.done, total=progress.total)
    if progress.panels is None:
        return counts
    return Text("{counts}; panels so far: {panels}", counts=counts, panels=progress.panels)


@contextmanager
def _lines(terminal: Terminal) -> Iterator[Listener]:
    last_time, last_shown = time.monotonic(), ""

    def show(progress: Progress) -> None:
        nonlocal last_time, last_shown
        line = terminal.language.render(_status(progress))
        if line != last_shown and time.monotonic() - last_time >= SECONDS_BETWEEN_LINES:
            last_time, last_shown = time.monotonic(), line
            terminal.note(line)

    yield show


@contextmanager
def _bar(terminal: Terminal) -> Iterator[Listener]:
    from rich import progress as rich
    from rich.console import Console

    hint = terminal.language.say("Ctrl-C stops early")
    with rich.Progress(
        rich.TextColumn("{task.description}", markup=False),
        rich.BarColumn(bar_width=8),
        rich.TimeElapsedColumn(),
        rich.TextColumn(hint, style="dim", markup=False),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    ) as bar:
        task = bar.add_task(terminal.language.say("Planning"), total=None)

        def show(progress: Progress) -> None:
            text = terminal.language.render(_status(progress))
            bar.update(task, description=text, completed=progress.done, total=progress.total)

        yield show
