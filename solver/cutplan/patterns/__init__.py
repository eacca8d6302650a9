"""One panel: finding the most valuable layout.

Sizes here are whole ticks with one kerf added to every piece and to the panel, so nothing in
this package knows about kerf or floats. A *kind* is an item as the search sees it, and a
*shape* is a kind laid one way round: `2 * kind + side` has that side along the strip.
"""
