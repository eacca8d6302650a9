"""Small inputs for the reader's tests, and its answers in a form that is easy to compare."""

import pytest

from cutplan_addin.books.grid import Grid
from cutplan_addin.reading import InputError, read_grids

ITEMS = [["Name", "Length", "Width", "Demand"], ["Side", 600.0, 440.0, 10.0]]
STOCK = [["Name", "Length", "Width"], ["Panel", 2750.0, 1830.0]]


def book(items=ITEMS, stock=STOCK, settings=None, **options):
    grids = [Grid("Items", items), Grid("Stock", stock)]
    if settings is not None:
        grids.append(Grid("Settings", [["Setting", "Value"], *settings]))
    return read_grids(grids, **options)


def refusal(read, *args, **options):
    with pytest.raises(InputError) as caught:
        read(*args, **options)
    return caught.value


def cells(error):
    return [f"{fault.sheet}!{fault.cell}" for fault in error.faults]


def warned(reading):
    return "\n".join(warning.describe(reading.language) for warning in reading.warnings)


def sizes(reading):
    return [(item.length, item.width, item.demand) for item in reading.job.items]


def values(reading, key):
    return [getattr(item, key) for item in reading.job.items]
