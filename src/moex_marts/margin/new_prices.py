"""New prices, checked and put in place of those in int_margin__assets."""

import json
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Self

from moex_marts.errors import UserError
from moex_marts.margin.chain import Chain
from moex_marts.margin.numbers import Number, number
from moex_marts.margin.portfolio import ROUBLE
from moex_marts.output.text_tables import printable

NAMED_IN_A_WARNING = 10

# A quote is restated in the shares of the snapshot's day. A pair is worth its base currency.
LOOKED_UP = """
    select
        built.*,
        case
            when held.units_per_share = priced.units_per_share then quotes.price
            else round(quotes.price, 20) * held.units_per_share / priced.units_per_share
        end as new_quote,
        base.price as new_base_rate,
        currency.price as new_fx_rate
    from built_assets as built
    left join {instruments} as pairs
        on built.asset_id = pairs.instrument_id and built.asset_type = 'fx_pair'
    left join {epochs} as held
        on built.asset_id = held.instrument_id
        and built.as_of_date between held.valid_from and held.valid_to
    left join {epochs} as priced
        on built.asset_id = priced.instrument_id
        and {priced_on} between priced.valid_from and priced.valid_to
    left join jsonb_to_recordset({quotes}) as quotes (id text, price numeric)
        on built.asset_id = quotes.id
    left join jsonb_to_recordset({rates}) as currency (id text, price numeric)
        on built.currency = currency.id
    left join jsonb_to_recordset({rates}) as base (id text, price numeric)
        on coalesce(pairs.underlying_id, built.asset_id) = base.id
"""
# The function is generated from the macro that the model uses. The last three columns are new.
# A future's gain is counted from its old price, so the doubts about that price stay.
CHANGED = {
    "quoted_price": "coalesce(new_quote, quoted_price)",
    "fx_rate": "coalesce(new_fx_rate, fx_rate)",
    "price_date": """case
        when coalesce(new_quote, new_base_rate) is null or asset_type = 'future' then price_date
        else as_of_date
    end""",
    "fx_rate_date": "case when new_fx_rate is null then fx_rate_date else as_of_date end",
    "quoted_on": "case when new_quote is null or asset_type = 'future' then quoted_on end",
    "price": """case
        when asset_type in ('currency', 'fx_pair') then coalesce(new_base_rate, price)
        else {in_roubles}(
            abs(coalesce(new_quote, quoted_price)), unit_value, coalesce(accrued_interest, 0),
            coalesce(new_fx_rate, fx_rate)
        )
    end""",
    "old_price": "price",
    "kept_price": """case
        when asset_id != 'RUB' and coalesce(new_quote, new_base_rate) is null then asset_id
        when currency != 'RUB' and new_fx_rate is null then currency
    end""",
    "contract_gain": """case
        when asset_type != 'future' or new_quote is null then 0
        else {in_roubles}(new_quote - quoted_price, unit_value, 0, coalesce(new_fx_rate, fx_rate))
    end""",
}


@dataclass(frozen=True)
class NewPrices:
    chain: Chain
    # The day whose shares the quotes are for: by default, today.
    priced_on: date | None
    known_ids: Set[str]
    quotes: Mapping[str, Decimal]
    rates: Mapping[str, Decimal]
    unknown: list[str]
    pairs: list[str]

    @classmethod
    def checked(
        cls, chain: Chain, given: Mapping[str, Number], day: date, priced_on: date | None
    ) -> Self:
        instruments = {row["instrument_id"]: row for row in chain.read("int_moex__instruments")}
        currencies = _currencies(chain, day)
        quotes: dict[str, Decimal] = {}
        rates, unknown, pairs = {}, [], []
        for name, value in given.items():
            row = instruments.get(name, {})
            is_future = row.get("instrument_type") == "future"
            price = number(f"The price of {printable(name)}", value, above=None if is_future else 0)
            if name == ROUBLE:
                if price != 1:
                    raise UserError("The rouble's price is 1.")
            elif not price:
                raise UserError(f"The price of {printable(name)} is 0, which means none.")
            elif row.get("instrument_type") == "fx_pair":
                pairs.append(name)
            elif row:
                # Under two ids of one security, the current id's price wins.
                if row["current_id"] == name or row["current_id"] not in given:
                    quotes[row["current_id"]] = price
            elif name in currencies:
                rates[name] = price
            else:
                unknown.append(name)
        prices = cls(chain, priced_on, {*instruments, *currencies}, quotes, rates, unknown, pairs)
        if given and not quotes and not rates:
            raise UserError(" ".join(["There is no price to use.", *prices.ignored()]))
        return prices

    def assets_query(self) -> str:
        """The rows of `built_assets`, which the caller defines, at the new prices."""
        chain = self.chain
        schema = chain.relation("margin_portfolios").rpartition(".")[0]
        changed = {
            name: text.format(in_roubles=f"{schema}.margin_price_in_roubles")
            for name, text in CHANGED.items()
        }
        columns = {name: name for name in built_columns(chain, "int_margin__assets")} | changed
        looked_up = LOOKED_UP.format(
            instruments=chain.relation("int_moex__instruments"),
            epochs=chain.relation("int_moex__share_epochs"),
            priced_on=chain.literal(self.priced_on)
            if self.priced_on
            else "cast(now() at time zone 'Europe/Moscow' as date)",
            quotes=self._as_json(self.quotes),
            rates=self._as_json(self.rates),
        )
        listed = ", ".join(f"{text} as {name}" for name, text in columns.items())
        # OFFSET has a price worked out for each asset, and not for each position.
        return f"select {listed} from ({looked_up}) as looked_up offset 0"

    def ignored(self) -> list[str]:
        return sentences(
            {
                "Ignored, as neither an instrument nor a currency in use": self.unknown,
                "Ignored, as a pair. Give the roubles for one unit under the currency's code": (
                    self.pairs
                ),
            }
        )

    def _as_json(self, prices: Mapping[str, Decimal]) -> str:
        rows = [{"id": name, "price": str(price)} for name, price in prices.items()]
        return self.chain.literal(json.dumps(rows, ensure_ascii=False))


def built_columns(chain: Chain, model: str) -> list[str]:
    found = chain.connection.execute(f"select * from {chain.relation(model)} limit 0".encode())
    return [column.name for column in found.description or []]


def _currencies(chain: Chain, day: date) -> set[str]:
    """Those with a rate, and those that are held or priced in, which may lack one."""
    query = f"""
        select currency from {chain.relation("int_moex__fx_rates")}
        union
        select case when asset_type = 'currency' then asset_id else currency end
        from {chain.relation("int_margin__assets")} where as_of_date = {chain.literal(day)}
    """
    return {row["currency"] for row in chain.rows(query)}


def sentences(ids_by_cause: Mapping[str, Iterable[str | None]]) -> list[str]:
    found = []
    for cause, ids in ids_by_cause.items():
        if names := sorted({name for name in ids if name}):
            more = len(names) - NAMED_IN_A_WARNING
            listed = printable(", ".join(names[:NAMED_IN_A_WARNING]))
            found.append(f"{cause}: {listed}{f' and {more} more' if more > 0 else ''}.")
    return found
