"""Batches whose shape would show anything quadratic. They are written as a stream, to keep this process small."""
import json
from pathlib import Path
from typing import Any, Callable, Iterable

from .measure import Bench, gap_text, print_header, print_row, time_and_memory

Rows = Iterable[dict[str, Any]]


def place(index: int) -> dict[str, float]:
    return {"lat": 30 + index * 7919 % 1800 / 100, "lon": -120 + index * 104729 % 4500 / 100}


def write_batch(bench: Bench, stores: int, inventory: Rows, orders: Rows) -> Path:
    lists: dict[str, Rows] = {"stores": ({"id": f"s{index}", **place(31 * index)} for index in range(stores)),
                              "inventory": inventory, "orders": orders}
    path = bench.folder / "batch.json"
    with path.open("w", encoding="ascii") as file:
        file.write('{"rates": [{"package_cost": 6, "package_cost_per_km": 0.002, "unit_cost": 0.4}]')
        for key, rows in lists.items():
            file.write(f', "{key}": [')
            file.writelines(("," if index else "") + json.dumps(row) for index, row in enumerate(rows))
            file.write("]")
        file.write("}")
    return path


def stock(store: int, item: int, quantity: int) -> dict[str, Any]:
    return {"store": f"s{store}", "item": f"k{item}", "quantity": quantity}


def order(index: int, items: Iterable[int], quantity: int = 1) -> dict[str, Any]:
    return {"id": f"o{index}", **place(index), "lines": [{"item": f"k{item}", "quantity": quantity} for item in items]}


def scattered_stock(items: int, stores: int, quantity: int) -> Rows:
    """Each item at three stores."""
    return (stock((item * 37 + copy * (1 + item % (stores // 3))) % stores, item, quantity)
            for item in range(items) for copy in range(3))


def long_order(bench: Bench) -> Path:
    lines = bench.scaled(50_000)
    return write_batch(bench, 50, scattered_stock(lines, 50, 1), [order(0, range(lines))])


def popular_item(bench: Bench) -> Path:
    orders = bench.scaled(500_000)
    return write_batch(bench, 50, (stock(store, 0, orders // 20 + 3) for store in range(50)),
                       (order(index, [0], 1 + index % 3) for index in range(orders)))


def many_stores(bench: Bench) -> Path:
    stores = bench.scaled(10_000)
    return write_batch(bench, stores,
                       (stock(store, (store + 7 * copy) % 100, 2) for store in range(stores) for copy in range(10)),
                       (order(index, [index % 100, index // 100 % 100]) for index in range(stores)))


def many_warnings(bench: Bench) -> Path:
    """Each order has ten lines of quantity 0."""
    orders = bench.scaled(100_000)
    return write_batch(bench, 10, scattered_stock(100, 10, orders),
                       ({**order(index, []), "lines": [{"item": f"k{(index + line) % 100}", "quantity": int(line == 0)}
                                                       for line in range(11)]} for index in range(orders)))


def sparse_stock(bench: Bench) -> Path:
    items = bench.scaled(200_000)
    return write_batch(bench, 2000, scattered_stock(items, 2000, 2),
                       (order(index, [index, index * 13 % items]) for index in range(items // 2)))


SHAPES: dict[str, Callable[[Bench], Path]] = {
    "one order of 50,000 lines": long_order,
    "one item in 500,000 orders": popular_item,
    "10,000 stores, 10,000 orders": many_stores,
    "a million warnings, 100,000 orders": many_warnings,
    "2,000 stores, 200,000 items, 100,000 orders": sparse_stock,
}


def shapes(bench: Bench) -> None:
    """awkward batches, such as one order of 50,000 lines"""
    print_header("batch", "input", "wall time", "peak memory", "proven gap")
    for title, write in SHAPES.items():
        batch = write(bench)
        run, metrics = bench.solve(batch)
        print_row(title, f"{batch.stat().st_size / 2 ** 20:.0f} MB", *time_and_memory(run), gap_text(metrics))
