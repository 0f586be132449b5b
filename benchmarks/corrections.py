"""Mornings on which something old has changed."""

from collections.abc import Callable

from measuring import Row, ratio
from warehouse import Build, Warehouse, slowest

# The busiest accounts have the lowest numbers, and so have the busiest instruments.
SMALL_ACCOUNTS_FROM = 1000


class Corrections:
    """Each call changes an account or instrument that no earlier call has."""

    def __init__(self, warehouse: Warehouse) -> None:
        self.warehouse = warehouse
        self.size = warehouse.generator.size
        self.calls = 0

    def _run(self, statement: str) -> None:
        self.calls += 1
        values = {
            "n": self.calls,
            "account": min(SMALL_ACCOUNTS_FROM, self.size.accounts // 2) + 10 * self.calls,
            "minor": f"I{209 - self.calls % 100}",
            "old": f"pg_temp.trading_day({self.size.days // 5})",
            "today": f"pg_temp.trading_day({self.warehouse.generator.days_made - 1})",
        }
        if not self.warehouse.connection.execute(statement.format(**values).encode()).rowcount:
            raise SystemExit(f"The correction changes no row: {statement}")

    def late_trade(self) -> None:
        self._run("""
            insert into moex_raw.trades
                (instrument_id, trade_id, side, client_id, board_id, trade_date, quantity, price)
            values ('SBER', -{n}, 'buy', 'C{account}', 'TQBR', {old}, 10, 150)
        """)

    def cancelled_trade(self) -> None:
        self._run("""
            update moex_raw.trades set is_cancelled = true
            where ctid = (
                select ctid from moex_raw.trades
                where trade_date = {old} and is_cancelled is null
                    and cast(substr(client_id, 2) as integer) >= {account}
                order by instrument_id = 'GAZP' desc, trade_id limit 1
            )
        """)

    def merge(self) -> None:
        self._run("""
            update moex_raw.clients set golden_id = 'P{account}'
            where client_id = 'C' || {account} + 1
        """)

    def change_of_residency(self) -> None:
        self._run("update moex_raw.clients set is_resident = false where client_id = 'C{account}'")

    def corrected_price(self) -> None:
        self._run("""
            update moex_raw.prices set close_price = close_price + 1
            where instrument_id = '{minor}' and trade_date = {old}
        """)

    def split(self, instrument: str = "{minor}", shares_after: int = 3) -> None:
        self._run(f"""
            insert into moex_raw.splits (instrument_id, effective_date, shares_before, shares_after)
            values ('{instrument}', {{today}}, 1, {shares_after})
        """)

    def rename(self) -> None:
        self._run("""
            with successor as (
                insert into moex_raw.instruments
                    (instrument_id, instrument_type, currency, lot_size)
                values ('NEW{n}', 'share', 'RUB', 10)
            )
            update moex_raw.instruments set renamed_to = 'NEW{n}' where instrument_id = '{minor}'
        """)

    def new_review(self) -> None:
        self._run("""
            insert into moex_raw.reviews
                (review_id, agent_type, agent_id, period_start, period_end, report_date)
            values ('NEW{n}', 'person', 'P{account}', pg_temp.trading_day(0), {old}, {old} + 1)
        """)

    def ordinary(self) -> dict[str, Callable[[], None]]:
        return {
            "a late trade": self.late_trade,
            "a cancelled trade": self.cancelled_trade,
            "a merge": self.merge,
            "a change of residency": self.change_of_residency,
            "a corrected price": self.corrected_price,
            "a split of a minor share": self.split,
            "a rename of a minor share": self.rename,
            "a new review": self.new_review,
        }

    def morning(self, *changes: Callable[[], None]) -> Build:
        self.warehouse.generator.add_days(1)
        for change in changes:
            change()
        return self.warehouse.build("--no-tests")


def corrected_mornings(large: Warehouse, day: Build, full: Build) -> tuple[list[Row], Build]:
    """The rows, and the morning with every correction at once."""
    corrections = Corrections(large)
    rows = []
    for what, change in corrections.ordinary().items():
        morning = corrections.morning(change)
        print(slowest(what, morning, 6))
        rows.append(ratio(f"a day and {what} / a day", morning.seconds, day.seconds, "<= 2"))
    at_once = corrections.morning(*corrections.ordinary().values())
    print(slowest("all at once", at_once))
    rows.append(ratio("a day and all of them / a day", at_once.seconds, day.seconds, "<= 3"))

    split = corrections.morning(lambda: corrections.split("SBER"))
    print(slowest("a split of SBER", split))
    rows.append(ratio("a day and a split of SBER / full", split.seconds, full.seconds, "<= 0.35"))
    return rows, at_once


def broad_change(large: Warehouse) -> list[Row]:
    """The dearest kind of change: one that alters rows of every large table, from the first day."""
    options = ("--no-tests", "--vars", "{net_volume_window_days: 50, margin_rules: 2019}")
    large.settle()
    large.connection.execute(
        "insert into moex_raw.boards (board_id, trading_mode) values ('PSEQ', 'anonymous')"
    )
    changed = large.build(*options)
    print(slowest("a broad change", changed))
    large.settle()
    refreshed = large.build(*options, "--full-refresh")
    what = "a board and two variables / a full refresh"
    return [ratio(what, changed.seconds, refreshed.seconds, "<= 1.15")]
