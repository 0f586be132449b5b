"""Refuses bars that differ from other prices of the same day as a split would make them."""

from psycopg import sql

from moex_marts.input_contract import SCHEMA
from moex_marts.loading.parts import BARS
from moex_marts.loading.problems import SHOWN, BadInput
from moex_marts.loading.staging import Stage
from moex_marts.output.text_tables import as_text

PRICES = {"prices": "coalesce(last_price, close_price)", "candles": "high_price"}
# Prices as logarithms. Two sources differ by 1.9 times only through a split, known or not; a
# smaller gap counts if it is a known split's. Bars may mend stored bars that were adjusted.
QUERY = f"""
    with others as (
        select {{key}}, {{price}} as other, _part as other_part, null::timestamptz as _loaded_at
        from pg_temp.staged
        union all
        select {{key}}, {{price}}, -1, _loaded_at from {{table}}
    ),
    gaps as (
        select _part, _line, price, other, _loaded_at, ln(other::float / price::float) as gap, (
            select coalesce(sum(ln(shares_after::float / shares_before::float)), 0)
            from {SCHEMA}.splits
            where instrument_id = bars.instrument_id and effective_date > {{day}}
                and shares_before > 0 and shares_after > 0
        ) as split
        from (select *, {{price}} as price from pg_temp.staged where _part = any({{bars}})) as bars
        join others using ({{key}})
        where other_part <> _part and least(price, other) > 0
            and greatest(price, other) > 1.05 * least(price, other)
    )
    select distinct on (_part) _part, _line, price, other, count(*) over (partition by _part)
    from gaps
    where (abs(gap) > ln(1.9) or abs(gap - split) < 0.02)
        and not (abs(gap + split) < 0.1 and exists (
            select from {SCHEMA}.load_log
            where loaded_at = _loaded_at and input_table = {{name}} and format = any({{formats}})
        ))
    order by _part, _line limit {SHOWN}
"""


def refuse_adjusted_bars(stage: Stage) -> None:
    bars = [number for number, o in enumerate(stage.outcomes) if o.part.format in BARS]
    if not bars:
        return
    found = stage.run(
        QUERY,
        price=sql.SQL(PRICES[stage.table.name]),
        day=sql.Identifier(stage.table.date_column or ""),
        name=sql.Literal(stage.table.name),
        bars=sql.Literal(bars),
        formats=sql.Literal(list(BARS)),
    )
    for part, line, price, other, count in found.fetchall():
        cause = (
            f"the bar's price is {as_text(price)}, but {as_text(other)} is stored or in this load "
            f"({count:,} such): one of them is adjusted for a split. Load adjusted bars, and only "
            "those, with --adjusted and with the split in `splits`"
        )
        stage.problems.add(stage.outcomes[part].part.place, BadInput(cause, line))
