"""Generates the benchmark's synthetic inputs, inside the server."""

import re
from dataclasses import dataclass
from pathlib import Path

from moex_marts.database import Connection
from moex_marts.loading import create_input_tables

SQL = Path(__file__).parent / "sql"


@dataclass(frozen=True)
class Size:
    days: int
    trades_a_day: int
    accounts: int

    @property
    def trades(self) -> int:
        return self.days * self.trades_a_day


def read_sql(name: str, **numbers: int) -> bytes:
    text = (SQL / f"{name}.sql").read_text()
    return re.sub(r"(?<![:\w']):([a-z_]+)", lambda found: str(numbers[found[1]]), text).encode()


class Generator:
    """Starts from an empty database. The connection must stay open: it holds the helpers."""

    def __init__(self, connection: Connection, size: Size) -> None:
        self.connection = connection
        self.size = size
        self.days_made = 0
        connection.execute(
            "drop schema if exists moex_raw, moex_work, moex_private, moex_marts cascade"
        )
        connection.execute("discard temp")
        create_input_tables(connection)
        connection.execute(read_sql("reference_data", accounts=size.accounts))

    def add_days(self, count: int) -> None:
        script = read_sql(
            "days",
            first_day=self.days_made,
            last_day=self.days_made + count - 1,
            trades_a_day=self.size.trades_a_day,
            accounts=self.size.accounts,
        )
        self.connection.execute(script)
        self.days_made += count
        # As a load does.
        tables = "select tablename from pg_tables where schemaname = 'moex_raw'"
        for (table,) in self.connection.execute(tables).fetchall():
            self.connection.execute(f"vacuum (analyze) moex_raw.{table}")
