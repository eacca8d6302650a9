"""What each column is for, shown on its header and on the Start sheet."""

from __future__ import annotations

from cutplan_addin.locales import Text
from cutplan_addin.reading.layout import Field, Table

_NOTES = {
    ("items", "name"): Text("What the operator reads on the diagram. Each row needs its own."),
    ("items", "length"): Text("The size to cut, along the grain."),
    ("items", "width"): Text("The size to cut, across the grain."),
    ("items", "demand"): Text("How many pieces are needed."),
    ("items", "material"): Text("An item is cut only from stock of the same material."),
    ("items", "thickness"): Text("An item is cut only from stock of the same thickness."),
    ("items", "rotate"): Text("No keeps its length along the panel's length. Blank is Yes."),
    ("items", "filler"): Text("Yes cuts extra pieces from what would be waste. Blank is No."),
    ("items", "max_demand"): Text("The most pieces that may be cut. Blank is no limit."),
    ("items", "batch"): Text("A day or an order. Different batches never share a panel."),
    ("items", "product"): Text("The piece of furniture that the item belongs to."),
    ("stock", "name"): Text("What the store calls this panel. Each row needs its own."),
    ("stock", "length"): Text("The panel's size along the grain, before trimming."),
    ("stock", "width"): Text("The panel's size across the grain, before trimming."),
    ("stock", "material"): Text("Such as MDF or oak veneer, spelt as in the items."),
    ("stock", "thickness"): Text("It also decides how many panels the saw cuts at once."),
    ("stock", "available"): Text("Panels in stock. Blank is no limit."),
    ("stock", "cost"): Text("The cost of one panel. Without costs, the least area is used."),
    ("stock", "offcut"): Text("Yes marks a leftover from an earlier job. Blank is No."),
}


def note_of(table: Table, column: Field) -> Text | None:
    return _NOTES.get((table.key, column.key), column.note)
