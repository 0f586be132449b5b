"""ISS splits, correlations and market risk rates."""

from collections.abc import Iterator
from functools import partial

from moex_marts.input_contract import input_table
from moex_marts.loading.containers.grid import Grid
from moex_marts.loading.options import LoadOptions
from moex_marts.loading.parts import EXCHANGE, Item, Part, Row, Skip
from moex_marts.loading.problems import BadInput
from moex_marts.loading.readers.records import Record, Records, instrument_of
from moex_marts.loading.values.words import ROUBLE, read_asset, read_currency

NAMES = ["tradedate", "secid", "before", "after", "fxsecid", "coeff_correlation", "assetid1"]
CLEARING_HOUSE = "NCC"


def read(grid: Grid, options: LoadOptions) -> list[Part]:
    records = Records(grid, options, ungrouped=True)
    if grid.has("before", "after") and (grid.has("tradedate") or grid.has("date")):
        name, table, items = "ISS splits", "splits", partial(_splits, records, options)
        columns = ["instrument_id", "effective_date", "shares_before", "shares_after"]
    elif grid.has("tradedate", "secid", "fxsecid", "coeff_correlation"):
        name, table = "ISS correlations", "correlations"
        items = partial(records.convert, _correlation)
        columns = ["trade_date", "instrument_id", "index_id", "correlation"]
    elif grid.has("tradedate", "assetid1", "discount_l", "discount_h"):
        if options.horizon_days is None:
            raise BadInput(
                "the exchange's risk rates do not say how many trading days they cover; "
                "give the number with --horizon-days"
            )
        name, table = "ISS market risk rates", "clearing_rates"
        items = partial(records.convert, partial(_risk_rate, options.horizon_days))
        columns = ["effective_date", "clearing_house", "asset_id"]
        columns += ["rate_down", "rate_up", "horizon_days"]
    else:
        return []
    return [Part(grid.place, name, input_table(table), columns, lambda _: items())]


def _splits(records: Records, options: LoadOptions) -> Iterator[Item]:
    only, notes = ("", []) if records.grid.has("secid") else instrument_of(records.grid, options)
    yield from notes

    def split(record: Record) -> Row:
        key = [only or record.id("secid"), record.day("tradedate", "date")]
        return Row(record.line, [*key, record.number("before"), record.number("after")], EXCHANGE)

    yield from records.convert(split)


def _correlation(record: Record) -> Row | Skip:
    if (correlation := record.optional_number("coeff_correlation")) is None:
        return Skip("no correlation")
    key = [record.day("tradedate"), record.id("secid"), record.id("fxsecid")]
    return Row(record.line, [*key, correlation], EXCHANGE)


def _risk_rate(horizon_days: int, record: Record) -> Row | Skip:
    if record.optional_number("range") not in (None, 1):
        return Skip("a rate for large positions, beyond the first tier")
    if record.optional(read_currency, "assetid2") not in (None, ROUBLE):
        return Skip("not a rate against the rouble")
    key = [record.day("tradedate"), CLEARING_HOUSE, record.required(read_asset, "assetid1")]
    rates = [record.number(side, "discount").scaleb(-2) for side in ("discount_l", "discount_h")]
    return Row(record.line, [*key, *rates, horizon_days], EXCHANGE)
