"""A plan with products, batches and edge bands, and names that are hard to print."""

from cutplan import BoardPlan, Item, Job, Plan, Settings, Stock
from tests.laid_out import pattern

LONG = "Lateral esquerda do armário aéreo de cozinha com três portas, coleção São João"


def banded():
    settings = Settings(band_thickness=1)
    board = {"material": "MDF Branco", "thickness": 18}
    stock = Stock("Chapa <b>18</b> (nova)", 2750, 1850, **board)
    lot = {"batch": "Terça-feira", **board}
    four = {
        "edge_length_1": "Carvalho Hanôver 22 × 1 mm, fosco, lote antigo",
        "edge_length_2": "Branca 22",
        "edge_width_1": "Preta",
        "edge_width_2": "Cinza",
    }
    white = {"edge_length_1": "Branca 22", "edge_width_2": "Branca 22"}
    items = side, door, shelf, rail, bar = (
        Item(LONG, 898, 598, 20, rotate=False, product="Armário aéreo São João", **four, **lot),
        Item("Porta\n(\\1) Tj\x07", 699, 449, 30, product="Balcão", **white, **lot),
        Item("Półka 側板", 500, 400, 10, product="Balcão", edge_length_1="Branca 22", **lot),
        Item("007", 660, 80, 36, **lot),
        Item("Pinázio", 300, 60, 0, filler=True, **lot),
    )
    strips = [[side] * 3, [door] * 3 + [shelf], [door] * 3 + [shelf], [rail] * 4, [rail] * 4]
    patterns = (
        pattern("1", stock, 5, [*strips, [bar] * 9], settings, batch="Terça-feira"),
        pattern("2", stock, 2, [[side] * 2 + [door], [side]], settings, batch="Terça-feira"),
    )
    planned = BoardPlan(stock.board, "Terça-feira", patterns, 7)
    return Plan(Job(items, (stock,), settings), "best", (planned,))
