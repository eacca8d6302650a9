"""`cutplan solve`"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import Any, Literal

import click

import cutplan
from cutplan_addin import paper
from cutplan_addin.books.saving import SaveError
from cutplan_addin.cli.destinations import is_the_input, path_faults, same_file, write
from cutplan_addin.cli.options import FILE, input_options
from cutplan_addin.cli.outputs import BOOK_RESULTS, RESULTS, Solved, suffix_of
from cutplan_addin.cli.progress import showing_progress
from cutplan_addin.cli.source import BOOK_SUFFIXES, Source, read_source, workbook_of
from cutplan_addin.cli.status import FAILED, PARTIAL, Refusal
from cutplan_addin.cli.table import plan_table, shortage
from cutplan_addin.cli.terminal import Terminal
from cutplan_addin.locales import Language, Text

_Per = Literal["stack", "piece"]


@click.command("solve")
@click.argument("path", metavar="INPUT", type=FILE)
@click.option(
    "-o",
    "--output",
    "outs",
    metavar="OUT",
    type=FILE,
    multiple=True,
    help=f"Leave INPUT alone and write this file ({', '.join(RESULTS)}). May be repeated.",
)
@click.option("--labels", metavar="FILE.pdf", type=FILE, help="Also write labels to this PDF.")
@click.option(
    "--label-per",
    type=click.Choice(["stack", "piece"]),
    help="One label for each stack of pieces (the default), or for each piece.",
)
@input_options
@click.pass_obj
def command(
    terminal: Terminal,
    /,
    path: Path,
    outs: Sequence[Path],
    labels: Path | None,
    label_per: _Per | None,
    **options: Any,
) -> None:
    """Plan the cuts and write the results.

    INPUT is a planning workbook, which gets the result sheets, or a job (.json) or a cut list,
    which gets a workbook beside it.

    Exit status: 0 a complete plan, 2 bad input, 3 stock ran out, 1 anything else.
    """
    suffixes = BOOK_RESULTS if suffix_of(path) in BOOK_SUFFIXES else RESULTS
    faults = [fault for out in outs for fault in path_faults(out, suffixes)]
    faults += _label_faults(labels, label_per, path, outs)
    source = read_source(terminal, path, options, faults)
    if label_per == "piece":
        _refuse_too_many_labels(source.job)
    if not outs:
        source, outs = _default_output(terminal, source)
    if faults := list(_output_faults(source, outs)):
        raise Refusal(faults)

    plan = solve(terminal, source.job)
    written = _write_all(terminal, Solved(source, plan), outs)
    if labels is not None:
        written &= _write_labels(terminal, labels, plan, source.language, label_per or "stack")
    terminal.result(f"\n{plan_table(plan, terminal.language)}")
    if plan.stopped:
        terminal.note(Text("The search was cut short. This is the best plan found until then."))
    for line in shortage(plan):
        terminal.result(line)
    sys.exit(FAILED if not written else PARTIAL if plan.unplaced else 0)


def solve(terminal: Terminal, job: cutplan.Job) -> cutplan.Plan:
    try:
        with showing_progress(terminal) as listen:
            return cutplan.solve(job, progress=listen)
    except cutplan.JobError as error:
        say = terminal.language.render
        places = [(fault.place, say(fault.text)) for fault in error.faults]
        raise Refusal([": ".join(filter(None, parts)) for parts in places]) from error


def _default_output(terminal: Terminal, source: Source) -> tuple[Source, list[Path]]:
    """A planning workbook takes its own results. Other inputs get a workbook beside them."""
    if source.book is not None:
        return source, [source.path]
    stem = terminal.language.say("{name}-plan", name=source.path.stem)
    for number in count(1):
        path = source.path.with_name(f"{stem}-{number}.xlsx" if number > 1 else f"{stem}.xlsx")
        if not os.path.lexists(path):
            break
        # That of an earlier run serves again, notes and all, unless its inputs now differ.
        if earlier := workbook_of(path, source.job, source.language):
            source = earlier
            break
    terminal.note(Text("The results go to a workbook beside the input. Use -o to name another."))
    return source, [path]


def _output_faults(source: Source, outs: Sequence[Path]) -> Iterator[Text]:
    for out in outs:
        if source.book is None and same_file(source.path, out):
            yield is_the_input(out)
        else:
            yield from path_faults(out, RESULTS if source.book is None else BOOK_RESULTS)


def _write_all(terminal: Terminal, solved: Solved, outs: Sequence[Path]) -> bool:
    """One file that cannot be written does not stop the others."""
    written, source = True, solved.source
    for index, out in enumerate(outs):
        if any(same_file(out, earlier) for earlier in outs[:index]):
            continue
        original = source.book if same_file(source.path, out) else None
        try:
            write(terminal, out, BOOK_RESULTS[suffix_of(out)](solved), original)
        except SaveError as error:
            terminal.note(error.text)
            written = False
    return written


def _label_faults(
    labels: Path | None, per: _Per | None, path: Path, outs: Sequence[Path]
) -> Iterator[Text]:
    if labels is None:
        if per is not None:
            yield Text("--label-per needs --labels FILE.pdf, the file to write the labels to.")
    elif same_file(path, labels):
        yield is_the_input(labels)
    elif any(same_file(labels, out) for out in outs):
        yield Text("{path} is named by both -o and --labels. Give each its own.", path=labels)
    else:
        yield from path_faults(labels, [".pdf"])


def _refuse_too_many_labels(job: cutplan.Job) -> None:
    try:
        paper.check_piece_labels(sum(item.demand for item in job.items))
    except paper.TooManyLabels as error:
        raise Refusal([error.text]) from error


def _write_labels(
    terminal: Terminal, path: Path, plan: cutplan.Plan, language: Language, per: _Per
) -> bool:
    """Surplus and fillers can take a plan past the limit that its demand was within."""
    try:
        write(terminal, path, paper.labels(plan, language, per))
    except (SaveError, paper.TooManyLabels) as error:
        terminal.note(error.text)
        return False
    return True
