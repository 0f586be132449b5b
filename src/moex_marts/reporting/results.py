"""The sums behind a page of results.

`positions_daily` is a view with a row for each position and day, so a page reads it once, for one
period. The board's own queries then read these sums.
"""

from datetime import date
from typing import Any

from moex_marts.database import Connection, reading
from moex_marts.reporting.pages import RESULT_DAYS

# The default periods, in calendar days. A day of the whole book is a pass over every position.
BOOK_DAYS = 30
ACCOUNT_DAYS = 365

PERIOD = f"""
    select greatest(coalesce(%(first)s, last_day - %(days)s + 1), first_day), last_day
    from ({RESULT_DAYS}) as days"""


def _sum(column: str, rows: str = "true") -> str:
    """One unknown term makes a sum unknown. A sum of no terms is zero."""
    return f"""case when count(*) filter (where {rows} and {column} is null) = 0
        then coalesce(sum({column}) filter (where {rows}), 0) end"""


# Only a currency's own row has sums in that currency. All other money is in roubles.
SUMS = f"""
    with positions as (
        select *, trade_date = %(last)s as is_last
        from moex_private.positions_daily
        where trade_date between %(first)s and %(last)s
            and (%(account)s::text is null or client_id = %(account)s::text)
    ),

    sums as (
        select
            case
                when grouping(trade_date) = 0 then 'day'
                when grouping(currency) = 0 then 'currency'
                when grouping(instrument_id) = 0 then 'instrument'
                when grouping(client_id) = 0 then 'account'
                else 'all'
            end as level,
            trade_date,
            currency,
            coalesce(instrument_id, client_id, %(account)s::text) as id,
            case when grouping(currency) = 0 then {_sum("realized_pnl")} end as realized_pnl,
            case when grouping(currency) = 0 then {_sum("day_pnl")} end as pnl,
            case when grouping(currency) = 0 then {_sum("income")} end as income,
            {_sum("realized_pnl_rub")} as realized_rub,
            {_sum("day_pnl_rub")} as pnl_rub,
            {_sum("income_rub")} as income_rub,
            {_sum("position_quantity", "is_last")} as quantity,
            {_sum("value_rub", "is_last and position_quantity > 0")} as long_rub,
            {_sum("value_rub", "is_last and position_quantity < 0")} as short_rub,
            min(price_date) filter (where is_last and position_quantity != 0) as price_date,
            count(*) filter (where is_last and position_quantity != 0) as position_count,
            count(*) filter (where is_last and position_quantity != 0 and price_date < trade_date)
                as carried_count,
            min(trade_date) filter (where day_pnl_rub is null) as unknown_from
        from positions
        group by grouping sets ((trade_date), (currency), (instrument_id), (client_id), ())
    ),

    ranked as (
        select
            *,
            row_number() over (partition by level order by pnl_rub desc nulls last, id) as best,
            row_number() over (partition by level order by pnl_rub asc nulls last, id) as worst
        from sums
    )

    select jsonb_agg(ranked)::text
    from ranked
    where level != 'account' or (least(best, worst) <= 10 and %(account)s::text is null)"""


def results_variables(
    connection: Connection, account: str, period: dict[str, date | None]
) -> dict[str, Any]:
    """The board's variables, for one account or, with none, for the whole book."""
    days = ACCOUNT_DAYS if account else BOOK_DAYS
    with reading(connection):
        ((first, last),) = connection.execute(PERIOD, period | {"days": days})
        values = {"first": first, "last": last, "account": account or None}
        ((sums,),) = connection.execute(SUMS, values)
    # Without the space, dbt-charts would parse the text, and make floats of the money.
    return {"first_day": str(first), "last_day": str(last), "sums": f" {sums}"}
