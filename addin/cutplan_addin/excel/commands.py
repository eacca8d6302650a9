"""What Excel can ask for. The ribbon, the buttons and their macros are all made from this table."""

from __future__ import annotations

from typing import NamedTuple

from cutplan_addin.locales import Text


class Command(NamedTuple):
    """`key` and `macro` are stored in users' workbooks, so neither may ever change."""

    key: str
    macro: str
    function: str  # `module:name` below cutplan_addin; it takes a `Session`
    label: Text
    tip: Text
    icon: str  # one of Office's own, by its imageMso name
    button: bool = False  # also on the Start sheet of an .xlsm
    needs_book: bool = True


COMMANDS = (
    Command(
        "plan",
        "CutplanPlanCuts",
        "excel.actions:plan_cuts",
        Text("Plan cuts"),
        Text("Plan the cuts of this workbook and write the result sheets."),
        "MacroPlay",
        button=True,
    ),
    Command(
        "check",
        "CutplanCheckInput",
        "excel.actions:check_input",
        Text("Check input"),
        Text("List the faults and likely slips of the input sheets, without planning."),
        "ReviewAcceptChange",
    ),
    Command(
        "new",
        "CutplanNewWorkbook",
        "excel.actions:new_workbook",
        Text("New workbook"),
        Text("Make a planning workbook to fill in."),
        "FileNew",
        needs_book=False,
    ),
    Command(
        "cut_book",
        "CutplanCutBook",
        "excel.actions:cut_book",
        Text("Cut book"),
        Text("Plan the cuts and make the PDF for the saw."),
        "FilePrintPreview",
        button=True,
    ),
    Command(
        "labels",
        "CutplanLabels",
        "excel.actions:labels",
        Text("Labels"),
        Text("Plan the cuts and make a PDF of labels for the pieces."),
        "LabelsDialog",
    ),
)
