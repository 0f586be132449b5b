"""Times the scripts that a user might write instead, and checks that their answers agree.

Each script reads the inputs from CSV, prints the seconds of its computing alone, and writes three
answers. They do less than the marts: no input checks, margin, lots, indexes or daily builds.
"""

import subprocess
import sys
from pathlib import Path

import pandas as pd

from moex_marts.database import Connection

INPUTS = ["clients", "instruments", "order_counts", "orders", "prices", "splits", "trades"]
# The last column is the figure, and the others are its key.
ANSWERS = {
    "net_volume": """select trade_date, product, client_group, net_volume
        from moex_marts.net_volume_daily""",
    "portfolio": """select trade_date, instrument_id, value_rub
        from moex_marts.peoples_portfolio_daily""",
    "fifo": """select client_id, instrument_id, sum(realized_pnl) as realized_pnl
        from moex_private.fifo_matches group by 1, 2""",
}


def export(connection: Connection, folder: Path) -> None:
    queries = {name: f"table moex_raw.{name}" for name in INPUTS}
    for name, query in (queries | {f"ours_{k}": v for k, v in ANSWERS.items()}).items():
        statement = f"copy ({query}) to stdout (format csv, header)".encode()
        with (
            (folder / f"{name}.csv").open("wb") as file,
            connection.cursor().copy(statement) as copy,
        ):
            file.writelines(copy)


def run(script: str, folder: Path) -> float:
    path = Path(__file__).with_name(f"with_{script}.py")
    seconds = float(subprocess.check_output([sys.executable, path], cwd=folder))
    for name in ANSWERS:
        ours, theirs = (pd.read_csv(folder / f"{who}_{name}.csv") for who in ("ours", "theirs"))
        *key, figure = ours.columns
        both = ours.merge(theirs, on=key, how="outer").fillna(0)
        # The scripts use floats, as such scripts do.
        error = (both[f"{figure}_x"] - both[f"{figure}_y"]).abs()
        if wrong := (error > 0.5 + both[f"{figure}_x"].abs() * 1e-8).sum():
            raise SystemExit(f"{script} disagrees on {wrong} of {len(both)} rows of {name}")
    return seconds
