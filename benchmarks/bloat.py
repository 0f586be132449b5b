"""What many corrected mornings do to the size of the built tables. See docs/benchmark.md."""

import argparse

from corrections import Corrections
from data import Size
from measuring import ratio
from warehouse import generated

DAYS = 250


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trades", type=int, default=250_000)
    parser.add_argument("--mornings", type=int, default=50)
    options = parser.parse_args()
    size = Size(DAYS, options.trades // DAYS, max(2500, options.trades // 100))
    with generated(size) as warehouse:
        warehouse.build("--no-tests")
        corrections = Corrections(warehouse)
        changes = list(corrections.ordinary().values())
        for number in range(options.mornings):
            corrections.morning(corrections.late_trade, changes[number % len(changes)])
        worn = warehouse.built_megabytes()
        warehouse.build("--no-tests", "--full-refresh")
        what = f"MB after {options.mornings} corrected mornings / afresh"
        ratio(what, worn, warehouse.built_megabytes())


if __name__ == "__main__":
    main()
