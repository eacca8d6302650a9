"""Edge bands: sizes and metres."""

from dataclasses import replace

import pytest

from cutplan import Item, Settings
from cutplan.banding import band_use, cut_size, finished_size

DOOR = Item("Door", 598, 399, 10, edge_length_1="Oak", edge_width_1="Oak", edge_width_2="White")


def test_bands_along_the_width_add_to_the_length():
    assert finished_size(DOOR, Settings(band_thickness=1)) == (600, 400)
    assert finished_size(DOOR, Settings()) == (598, 399)


def test_the_cut_size_is_the_exact_inverse():
    settings = Settings(band_thickness=0.45)
    length, width = cut_size(replace(DOOR, length=600.1, width=400.3), settings)
    assert (length, width) == (599.2, 399.85)
    assert finished_size(replace(DOOR, length=length, width=width), settings) == (600.1, 400.3)


def test_each_edge_takes_its_finished_length_and_the_overlength():
    unused = replace(DOOR, edge_length_2="Red")
    use = band_use([(DOOR, 10), (unused, 0)], Settings(band_thickness=1, band_overlength=30))
    assert use == {"Oak": (20, 10.6), "White": (10, 4.3)}


def test_an_inch_job_gives_metres_too():
    top = Item("Top", 99, 20, 1, edge_length_1="Oak")
    use = band_use([(top, 1)], Settings(unit="in", band_overlength=1))
    assert use["Oak"].metres == pytest.approx(2.54)
