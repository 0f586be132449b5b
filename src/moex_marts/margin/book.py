"""Every account's latest snapshot at new prices: the margin models over the built tables."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from datetime import date
from typing import Any

from psycopg import Copy

from moex_marts.database import Database, reading
from moex_marts.margin.chain import Chain, with_clauses
from moex_marts.margin.new_prices import NewPrices
from moex_marts.margin.numbers import Number
from moex_marts.margin.results import BookRow

COLUMNS = [column.name for column in fields(BookRow)]
# What a price can change. Categories, rates and the doubts about them are read as built.
STEPS = [
    "int_margin__asset_doubts",
    "int_margin__order_sums",
    "int_margin__positions",
    "int_margin__totals",
    "int_margin__doubts",
    "margin_portfolios",
]
BY_ACCOUNT = [
    "client_risk_categories",
    "int_margin__planned",
    "int_margin__orders",
    "int_margin__snapshot_doubts",
]
BY_ASSET = {"int_margin__assets": "built_assets", "int_margin__rates": "int_margin__rates"}

ACCOUNTS = f"""
    select {", ".join(COLUMNS)}
    from margin_portfolios
    left join (
        select
            as_of_date,
            client_id,
            string_agg(distinct assets.kept_price, ', ' order by assets.kept_price) as kept_prices,
            round(sum(planned.planned_quantity * assets.contract_gain), 2) as variation_margin
        from int_margin__planned as planned
        inner join int_margin__assets as assets using (as_of_date, asset_id)
        where
            planned.planned_quantity != 0
            and (assets.kept_price is not null or assets.contract_gain != 0)
        group by as_of_date, client_id
    ) as notes using (as_of_date, client_id)
"""
# An account with no status may be the worst of all.
WORST_FIRST = """
    case status when 'closing' then 1 when 'demand' then 3 when 'restriction' then 4
        when 'normal' then 5 else 2 end,
    npr1, client_id
"""


@dataclass(frozen=True)
class Book:
    """Made by `MarginDesk.book`. Each pass over it runs the query, and streams the rows."""

    # The latest snapshot day, and what a reader of the rows should know.
    as_of_date: date
    warnings: Sequence[str]
    _database: Database
    _query: str = field(repr=False)

    def __iter__(self) -> Iterator[BookRow]:
        with self._copy(is_typed=True) as copy:
            yield from (BookRow(*row) for row in copy.rows())

    def text_rows(self) -> Generator[tuple[str | None, ...], None, None]:
        """The same rows as the server prints them, which is several times quicker."""
        with self._copy(is_typed=False) as copy:
            yield from copy.rows()

    @contextmanager
    def _copy(self, *, is_typed: bool) -> Iterator[Copy]:
        """COPY streams as a cursor does, and unlike one may use every core."""
        with self._database.connect() as connection, reading(connection):
            # The models' own steps have no statistics, and a wrong guess would be quadratic.
            connection.execute("set local enable_nestloop = off; set local datestyle = iso")
            # As in a build.
            connection.execute("set local enable_mergejoin = off")
            connection.execute("set local parallel_tuple_cost = 0.005")
            cursor = connection.cursor()
            types: list[Any] = []
            if is_typed:
                cursor.execute(f"{self._query} limit 0".encode())
                types = [column.type_code for column in cursor.description or []]
            with cursor.copy(f"copy ({self._query}) to stdout".encode()) as copy:
                if is_typed:
                    copy.set_types(types)
                yield copy


def revalued_book(
    database: Database, chain: Chain, day: date, given: Mapping[str, Number], priced_on: date | None
) -> Book:
    prices = NewPrices.checked(chain, given, day, priced_on)
    warnings, query = prices.warnings(), f"({_on_latest_day(chain, prices, day)})"
    if earlier := _earlier_snapshots(chain, day):
        query += f" union all ({_on_earlier_days(chain, prices, earlier)})"
        warnings.append(f"{len(earlier)} account(s) have no snapshot on {day}: see as_of_date.")
    return Book(day, warnings, database, f"select * from ({query}) as book order by {WORST_FIRST}")


def _on_latest_day(chain: Chain, prices: NewPrices, day: date) -> str:
    """Nearly every account. Nothing is materialized, so that it is one parallel plan."""
    names = {name: name for name in [*BY_ACCOUNT, "int_margin__rate_doubts"]} | BY_ASSET
    stand_ins = {
        alias: f"select * from {chain.relation(name)} where as_of_date = {chain.literal(day)}"
        for name, alias in names.items()
    }
    bodies = chain.bodies(STEPS, stand_ins | {"int_margin__assets": prices.assets_query()})
    return f"with {with_clauses(bodies, 'not materialized')} {ACCOUNTS}"


def _earlier_snapshots(chain: Chain, day: date) -> dict[str, date]:
    """The accounts that have no snapshot on the latest day, each with the day of its last."""
    portfolios, on_day = chain.relation("margin_portfolios"), chain.literal(day)
    query = f"""
        select
            accounts.client_id,
            (select max(as_of_date) from {portfolios} where client_id = accounts.client_id) as day
        from {chain.relation("int_margin__first_snapshots")} as accounts
        where not exists (
            select from {portfolios} where client_id = accounts.client_id and as_of_date = {on_day}
        )
    """
    return {row["client_id"]: row["day"] for row in chain.rows(query) if row["day"]}


def _on_earlier_days(chain: Chain, prices: NewPrices, snapshots: Mapping[str, date]) -> str:
    """Their rows are fetched by key: their days may be spread over all history."""

    def fetched(name: str, keys: str, *columns: str) -> str:
        same_key = " and ".join(f"{column} = {keys}.{column}" for column in columns)
        rows = f"select * from {chain.relation(name)} where {same_key} offset 0"
        return f"select found.* from {keys}, lateral ({rows}) as found"

    clients, days = chain.literal(list(snapshots)), chain.literal(list(snapshots.values()))
    stand_ins = {
        "wanted": f"select * from unnest(cast({clients} as text[]), {days}) "
        "as wanted (client_id, as_of_date)",
        **{name: fetched(name, "wanted", "as_of_date", "client_id") for name in BY_ACCOUNT},
        "used": "select as_of_date, asset_id from int_margin__planned "
        "union select as_of_date, instrument_id from int_margin__orders",
        **{alias: fetched(n, "used", "as_of_date", "asset_id") for n, alias in BY_ASSET.items()},
        "days": "select distinct as_of_date from wanted",
        "int_margin__rate_doubts": fetched("int_margin__rate_doubts", "days", "as_of_date"),
        "int_margin__assets": prices.assets_query(),
    }
    return f"with {with_clauses(chain.bodies(STEPS, stand_ins), 'materialized')} {ACCOUNTS}"
