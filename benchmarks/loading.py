"""Times `moex-marts load` on a synthetic trades file against a bare COPY.

    python benchmarks/loading.py --rows 10000000

The bare COPY fills an empty table with the same columns and primary key. Each load is the whole
command, with its start-up, checksum, two more indexes and VACUUM. It all runs on an embedded
server in a temporary folder, which takes about 600 bytes of disk for each row.
"""

import argparse
import hashlib
import os
import struct
import subprocess
import sys
import time
from datetime import datetime, timedelta
from pathlib import Path

from scratch import scratch_home

from moex_marts.database import Database, open_database
from moex_marts.loading import create_input_tables
from moex_marts.output.text_tables import format_table

COLUMNS = (
    "instrument_id,trade_id,side,client_id,board_id,trade_date,traded_at,quantity,price,"
    "is_cancelled"
)
TICKERS = ["SBER", "GAZP", *(f"S{number:03d}" for number in range(98))]
DAYS = 250


def write_trades(path: Path, ids: range, rows_a_day: int) -> Path:
    """A row depends on its id alone, so that files which overlap agree."""
    opening = datetime(2023, 1, 2, 10)
    with path.open("w") as file:
        file.write(f"{COLUMNS}\n")
        for number in ids:
            day, place = divmod(number, rows_a_day)
            moment = opening + timedelta(day, place * 30_000 // rows_a_day)
            noise = hashlib.blake2s(number.to_bytes(8), digest_size=12).digest()
            ticker, side, client, lots, price = struct.unpack("<HHIHH", noise)
            file.write(
                f"{TICKERS[ticker % 100]},{9_000_000_000 + number},{('buy', 'sell')[side % 2]},"
                f"C{client % 100_000:06d},TQBR,{moment.date()},{moment},"
                f"{(lots % 500 + 1) * 10},{(10_000 + price % 20_000) / 100},false\n"
            )
    return path


def bare_copy(database: Database, path: Path) -> float:
    with database.connect() as connection, path.open("rb") as file:
        create_input_tables(connection)
        connection.execute(f"create table bare as select {COLUMNS} from moex_raw.trades")
        connection.execute("alter table bare add primary key (instrument_id, trade_id, side)")
        started = time.perf_counter()
        with connection.cursor().copy("copy bare from stdin (format csv, header)") as copy:
            while block := file.read(1 << 20):
                copy.write(block)
                # The driver would otherwise buffer the whole file, which slows it down.
                while connection.pgconn.flush():
                    time.sleep(0.001)
        seconds = time.perf_counter() - started
        connection.execute("drop table bare")
    return seconds


def load(database: Database, path: Path, expected_rows: int) -> tuple[float, int]:
    """The command's seconds, and its peak memory in megabytes."""
    with database.connect() as connection:
        connection.execute("checkpoint")
        started = time.perf_counter()
        command = [sys.executable, "-m", "moex_marts", "load", str(path)]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        stored = connection.execute("select count(*) from moex_raw.trades").fetchone()
    if status or stored != (expected_rows,):
        raise SystemExit(f"Loading {path.name} failed, or left {stored} rows.")
    return seconds, usage.ru_maxrss // (1 << 20 if sys.platform == "darwin" else 1 << 10)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rows", type=int, default=1_000_000)
    rows = parser.parse_args().rows
    a_day = max(1, rows // DAYS)
    cases = [
        ("into an empty table", range(rows), rows),
        ("the same file again", range(rows), rows),
        ("new rows into a full table", range(rows, 2 * rows), 2 * rows),
        ("half known, half new", range(3 * rows // 2, 5 * rows // 2), 5 * rows // 2),
        ("one more day", range(3 * rows, 3 * rows + a_day), 5 * rows // 2 + a_day),
    ]
    with scratch_home() as folder:
        path, written = write_trades(folder / "trades.csv", range(rows), a_day), range(rows)
        with open_database() as database:
            bare = bare_copy(database, path)
            results: list[tuple[object, ...]] = [("bare COPY", rows, round(bare, 1), 1.0, None)]
            for name, ids, expected_rows in cases:
                if ids != written:
                    write_trades(path, written := ids, a_day)
                seconds, megabytes = load(database, path, expected_rows)
                ratio = round(seconds / bare, 2) if ids.stop - ids.start > a_day else None
                results.append((name, len(ids), round(seconds, 1), ratio, megabytes))
    print(format_table(["load", "rows", "seconds", "x bare COPY", "peak MB"], results))


if __name__ == "__main__":
    main()
