import math
from dataclasses import replace

import numpy as np
import pytest

from cutplan import Item, Job, Settings, Stock, limits
from cutplan.checks import check

SIDE = Item("Side", 600, 440, 10)
PANEL = Stock("Panel", 2750, 1830)


def faults(items=(SIDE,), stock=(PANEL,), **settings):
    return {f.place: str(f.text) for f in check(Job(items, stock, Settings(**settings)))}


def test_a_sound_job_has_no_fault():
    assert faults() == {}
    assert faults([Item("Side", np.float64(0.1 + 0.2) * 1000, np.int64(440), np.int32(3))]) == {}


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *(("length", v) for v in (0, -1, math.nan, math.inf, True, "600", None, 1e7, 600.1234567)),
        *(("demand", v) for v in (-1, 1.5, True, None, 10**9 + 1, 10**400)),
        *(("name", v) for v in ("", " ", None, 7, "x" * 256, "\ud800", [])),
        ("width", 1e-12),
        ("thickness", 0),
        ("material", []),
        ("rotate", 1),
        ("max_demand", 9),
    ],
    ids=lambda value: ascii(value)[:12],
)
def test_a_bad_value_is_one_fault(key, value):
    assert list(faults([replace(SIDE, **{key: value})])) == [f"items[0].{key}"]


@pytest.mark.parametrize(
    "setting",
    [
        {"kerf": -1},
        {"kerf": float("nan")},
        {"trim": "1"},
        {"stages": 4},
        {"unit": "cm"},
        {"max_groups": 0},
        {"time_limit": 0},
        {"blade_speed": 0},
        {"waste_limit": 101},
        {"first_cut": None},
    ],
)
def test_a_bad_setting_is_one_fault(setting):
    assert list(faults(**setting)) == [f"settings.{key}" for key in setting]


def test_all_faults_come_at_once():
    found = faults([SIDE, replace(SIDE, width=-1)], [PANEL, replace(PANEL, available=-1)], kerf=-1)
    assert set(found) == {
        *("settings.kerf", "stock[1].name", "stock[1].available"),
        *("items[1].name", "items[1].width"),
    }


def test_an_empty_job():
    assert set(faults([], [])) == {"items", "stock"}
    assert set(faults([replace(SIDE, demand=0, filler=True)])) == {"items"}


def test_records_of_the_wrong_type():
    assert set(faults([{"name": "Side"}], [SIDE])) == {"items[0]", "stock[0]"}


@pytest.mark.parametrize(
    ("item", "trim", "key", "words"),
    [
        (Item("A", 2800, 400, 1), 0, "length", ["50 mm too long", "larger panel"]),
        (Item("A", 2800, 1900, 1), 0, "length", ["50 mm too long and 70 mm too wide"]),
        (Item("A", 400, 2760.5, 1), 0, "width", ["10.5 mm too wide", "larger panel"]),
        (Item("A", 400, 2000, 1, rotate=False), 0, "width", ["170 mm too wide", "The grain is"]),
        (Item("A", 2745, 400, 1), 10, "length", ["15 mm too long", "The trim of 10 mm"]),
        (Item("A", 400, 2745, 1, rotate=False), 10, "width", ["Grain and trim"]),
    ],
)
def test_a_piece_too_big_says_by_how_much_and_why(item, trim, key, words):
    found = faults([item], trim=trim)
    assert list(found) == [f"items[0].{key}"]
    assert all(word in found[f"items[0].{key}"] for word in words)


def test_float_noise_does_not_decide_a_fit():
    stock = [Stock("S", 1000.3, 500)]
    assert faults([Item("A", 1000.1, 400, 1)], stock, trim=0.1) == {}
    assert list(faults([Item("A", 1000.100001, 400, 1)], stock, trim=0.1)) == ["items[0].length"]


def test_no_stock_names_the_nearest_board():
    stock = [
        replace(PANEL, name=f"{material} {thickness}", material=material, thickness=thickness)
        for material, thickness in [("Oak", 16), ("MDF", 3), ("MDF", 15)]
    ]
    thick = faults([replace(SIDE, material="MDF", thickness=16)], stock)
    assert 'nearest is "MDF" in thickness 15' in thick["items[0].thickness"]
    misspelt = faults([replace(SIDE, material="Oka", thickness=16)], stock)
    assert 'nearest is "Oak"' in misspelt["items[0].material"]


def test_what_is_not_wanted_need_not_fit():
    spare = [Item("Big", 9000, 9000, 0), Item("Odd", 60, 60, 0, material="Oak", filler=True)]
    assert faults([SIDE, *spare], [replace(PANEL, available=0)]) == {}


def test_costs_are_on_all_sizes_of_a_board_or_none():
    priced, small = replace(PANEL, cost=100), Stock("Small", 1000, 500)
    assert list(faults(stock=[priced, small])) == ["stock[1].cost"]
    assert faults(stock=[priced, replace(small, offcut=True)]) == {}
    assert faults(stock=[priced, replace(small, material="Oak")]) == {}


def test_a_bad_panel_is_not_blamed_on_the_items():
    assert list(faults(trim=915)) == ["stock[0].width"]
    assert list(faults(stock=[replace(PANEL, length=None)])) == ["stock[0].length"]
    assert list(faults(stock=[replace(PANEL, thickness="x")])) == ["stock[0].thickness"]


def test_limits():
    chip = Item("Chip", 5, 5, 10)
    assert "20000" in faults([chip])["items[0].length"]
    assert faults([chip], demand="exact") == {}
    many = [replace(SIDE, name=str(n)) for n in range(limits.MAX_ITEMS + 1)]
    assert faults(many[1:]) == {}
    assert list(faults(many)) == ["items"]
