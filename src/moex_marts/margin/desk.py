"""The harness's API."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal

from moex_marts.database import Connection, Database, open_database
from moex_marts.errors import UserError
from moex_marts.margin import results
from moex_marts.margin.chain import Chain, Row
from moex_marts.margin.compiled import Variables, compiled_models
from moex_marts.margin.described import ANY_DAY, described_portfolio, rate_rows
from moex_marts.margin.numbers import Number, number
from moex_marts.margin.portfolio import ROUBLE, Portfolio
from moex_marts.margin.portfolio_file import AssetSpec, PortfolioSpec
from moex_marts.margin.price_limits import price_limits
from moex_marts.margin.stored import built_variables, stored_portfolio

SUMMARY_STEPS = ["int_margin__positions", "int_margin__totals", "margin_portfolios"]


class MarginDesk:
    """Evaluates the margin models. It writes nothing to the database.

    `variables` are dbt variables, for everything but a stored client, who gets the last build's.
    """

    def __init__(
        self, database: Database, connection: Connection, variables: Mapping[str, object]
    ) -> None:
        self._database = database
        self._connection = connection
        # A described portfolio names its own marginable assets: there is no list beside it.
        self._variables = {name: str(value) for name, value in variables.items()} | {
            "margin_broker_list_decides": "false"
        }
        self._chains: dict[str, Chain] = {}

    def rates(
        self, rate_down: Number, rate_up: Number, horizon_days: Number
    ) -> list[results.Rates]:
        """The rates of each risk level that follow from a clearing house's."""
        asset = AssetSpec("rates", rate_down=rate_down, rate_up=rate_up, horizon_days=horizon_days)
        rows = rate_rows(self._chain(self._variables), [asset], 0)
        rates = [results.Rates.from_row(row) for row in rows if row["risk_level"]]
        return sorted(rates, key=lambda level: (level.risk_level, not level.is_knur))

    def described(self, spec: PortfolioSpec) -> Portfolio:
        return described_portfolio(self._chain(self._variables), self._variables, spec)

    def stored(
        self, client_id: str, as_of_date: date | None = None, also: Sequence[str] = ()
    ) -> Portfolio:
        """A client's snapshot, by default the latest. `also` adds instruments that are not held."""
        variables = built_variables(self._connection)
        chain = self._chain(variables)
        with self._connection.transaction():
            self._connection.execute("set transaction isolation level repeatable read")
            return stored_portfolio(chain, variables, client_id, as_of_date, also)

    def evaluate(self, portfolio: Portfolio) -> results.Evaluation:
        def mart(name: str, order_by: str) -> list[Row]:
            return sorted(self._run([*SUMMARY_STEPS, name], [portfolio]), key=lambda r: r[order_by])

        return results.Evaluation(
            portfolio.as_of_date,
            self.summaries([portfolio])[0],
            [results.Position.from_row(row) for row in mart("margin_positions", "asset_id")],
            [results.BuyingPower.from_row(r) for r in mart("margin_buying_power", "instrument_id")],
            [results.CloseOut.from_row(row) for row in mart("margin_close_outs", "step")],
        )

    def summaries(self, portfolios: Sequence[Portfolio]) -> list[results.Summary]:
        """The totals of many portfolios or what-ifs, in one query."""
        rows = self._run(SUMMARY_STEPS, portfolios) if portfolios else []
        return [results.Summary.from_row(r) for r in sorted(rows, key=lambda r: r["as_of_date"])]

    def price_limits(self, portfolio: Portfolio, asset_id: str) -> list[results.PriceLimit]:
        """The prices of one asset, in roubles, at which the portfolio enters demand and closing."""
        return price_limits(self.summaries, portfolio, asset_id)

    def leverage(
        self, own_funds: Number, direction: str, rate: Number, min_rate: Number | None = None
    ) -> results.Leverage:
        """Puts all own funds into the largest long or short, then moves its price to closing."""
        if direction not in ("long", "short"):
            raise UserError(f"The direction is {direction!r}, and must be long or short.")
        funds = number("Own funds", own_funds, least=1)
        rate = number(f"rate_{direction}", rate, above=0)
        # At a price and lot of 1, a quantity is a sum of whole roubles.
        asset = (
            AssetSpec("position", price=1, rate_long=rate, min_rate_long=min_rate)
            if direction == "long"
            else AssetSpec("position", price=1, rate_short=rate, min_rate_short=min_rate)
        )
        portfolio = self.described(PortfolioSpec([AssetSpec(ROUBLE, funds), asset], (), "ksur"))
        power = self.evaluate(portfolio).buying_power[0]
        size = (power.max_buy_quantity if direction == "long" else power.max_sell_quantity) or 0
        if not size:
            return results.Leverage(direction, 0, 0, None)
        opened = portfolio.with_trade("buy" if direction == "long" else "sell", "position", size)
        left = self.price_limits(opened, "position")[-1].portfolio_value
        return results.Leverage(
            direction,
            position_value=int(size),
            borrowed=int(size - funds if direction == "long" else size),
            own_funds_at_closing=None if left is None else _whole_roubles(left),
        )

    def _chain(self, variables: Variables) -> Chain:
        key = json.dumps(variables, sort_keys=True)
        if key not in self._chains:
            models = compiled_models(self._database, self._connection.info.dbname, variables)
            self._chains[key] = Chain(self._connection, models)
        return self._chains[key]

    def _run(self, steps: list[str], portfolios: Sequence[Portfolio]) -> list[Row]:
        """Prices and rates belong to a day, so each portfolio is given a day of its own."""
        if any(portfolio.variables != portfolios[0].variables for portfolio in portfolios):
            raise UserError("Portfolios under different variables cannot be evaluated together.")
        given: dict[str, list[Row]] = {}
        for offset, portfolio in enumerate(portfolios):
            key = {"as_of_date": ANY_DAY + timedelta(offset), "client_id": ""}
            level = portfolio.risk_level
            tables: dict[str, Sequence[Row]] = {
                "client_risk_categories": [
                    {"risk_category": portfolio.risk_category, "risk_level": level}
                ],
                "int_margin__planned": list(portfolio.planned.values()),
                "int_margin__orders": portfolio.orders,
                "int_margin__assets": list(portfolio.assets.values()),
                "int_margin__rates": [row for row in portfolio.rates if row["risk_level"] == level],
            }
            for name, rows in tables.items():
                given.setdefault(name, []).extend({**row, **key} for row in rows)
        return self._chain(portfolios[0].variables).run(steps, given)


def _whole_roubles(money: Decimal) -> int:
    return int(money.to_integral_value(ROUND_HALF_UP))


@contextmanager
def open_desk(*, demo: bool = False, **variables: object) -> Iterator[MarginDesk]:
    """A desk on the database that the environment chooses: `open_desk(margin_rules=2025)`."""
    with open_database(demo=demo) as database, database.connect() as connection:
        connection.execute("set jit = off; set default_transaction_read_only = on")
        yield MarginDesk(database, connection, variables)
