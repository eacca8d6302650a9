from contextlib import closing

import openpyxl
import pytest
import xlsxwriter

from cutplan_addin import udfs
from cutplan_addin.excel.examples import add_functions_sheet
from cutplan_addin.locales import ENGLISH, LANGUAGES
from cutplan_addin.reading import read_input
from cutplan_addin.templates import factory_v, write_inputs

ROWS = range(6, 11)


def make(path, language=ENGLISH):
    with xlsxwriter.Workbook(path) as book:
        write_inputs(book, factory_v(), language)
        add_functions_sheet(book, language)
    return path


def functions_sheet(path):
    return openpyxl.load_workbook(path, data_only=True)["Functions"]


def test_each_function_is_shown_with_the_answer_to_the_cells_it_names(tmp_path):
    sheet, shown = functions_sheet(make(tmp_path / "week.xlsx")), []
    for row in ROWS:
        name, references = sheet[f"B{row}"].value.strip("=)").split("(")
        ranges = (
            sheet[each if ":" in each else f"{each}:{each}"] for each in references.split(",")
        )
        arguments = [[[cell.value for cell in line] for line in each] for each in ranges]
        assert sheet[f"C{row}"].value == getattr(udfs, name.lower())(*arguments)
        shown.append(name.lower())
    assert sorted(shown) == udfs.__all__


def test_a_function_is_called_only_when_its_own_inputs_change(office, tmp_path):
    """LibreOffice knows none of the functions here, so every call shows as an error."""
    path = make(tmp_path / "week.xlsx")
    before = [functions_sheet(path)[f"C{row}"].value for row in ROWS]
    book = openpyxl.load_workbook(path)  # drops the cached values
    book["Functions"]["C22"] = 18
    book.save(path)
    with closing(office(path)) as document:
        document.export(tmp_path / "out.xlsx", "Calc MS Excel 2007 XML")
    sheet = functions_sheet(tmp_path / "out.xlsx")
    before[3] = "#NAME?"
    assert [sheet[f"C{row}"].value for row in ROWS] == pytest.approx(before)


@pytest.mark.parametrize("language", LANGUAGES.values())
def test_the_examples_are_not_read_as_input(tmp_path, language):
    assert read_input(make(tmp_path / "week.xlsx", language)).job == factory_v()
