"""What planning saves over many nights on one stock, where each night takes what the next ones might have used."""
import json

from .measure import Batch, Bench, print_header, print_row

NIGHTS = "--nights 10 --cover 1.3"
SEASONS = [
    Batch("500 × 25, 1,000 items", 500, 25, NIGHTS, items=1000),
    Batch("500 × 25, 1,000 items, carriers' tariffs", 500, 25, f"{NIGHTS} --tariff postcodes", items=1000),
    Batch("2,000 × 25, 200 items", 2000, 25, NIGHTS, items=200),
]


def season(bench: Bench) -> None:
    """ten nights on one stock, replayed under each policy"""
    print_header("orders a night × stores", "`nightly` saves", "`ahead` saves", "hindsight saves",
                 "`ahead`'s share of that", "wall time")
    for batch in SEASONS:
        run = bench.domsolve("replay", bench.generate(batch), "--effort", 0.1, "--json", "-o", bench.plan)
        replay = json.loads(bench.plan.read_text(encoding="utf-8"))
        results = {**replay["policies"], "hindsight": replay["hindsight"]}
        saving = {name: 1 - result["compared_cost"] / results["greedy"]["compared_cost"]
                  for name, result in results.items()}
        share = f"{saving['ahead'] / saving['hindsight']:.0%}" if saving["hindsight"] > 0 else ""
        print_row(batch.title, *(f"{saving[name]:.1%}" for name in ("nightly", "ahead", "hindsight")), share,
                  f"{run.seconds:.0f} s")
    # `nearest` takes the dear supplier for a store like any other, so a saving against it would flatter.
    print("\nSavings are against `greedy`, which routes order by order at least cost.")
