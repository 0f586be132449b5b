"""What a review's page shows, read from the marts."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby
from operator import itemgetter
from typing import Any

from psycopg.rows import dict_row

from moex_marts.database import Connection, reading

RESULTS = """
    select *, sign(open_quantity) as open_sign from moex_private.pnl_reviews
    where review_id = %(review)s
    order by instrument_id"""

# Currencies are never added together, and one unknown term makes a total unknown.
TOTALS = """
    select
        currency,
        case when count(realized_pnl) = count(*) then sum(realized_pnl) end as realized_pnl,
        case when count(unrealized_pnl) = count(*) then sum(unrealized_pnl) end as unrealized_pnl,
        case when count(total_pnl) = count(*) then sum(total_pnl) end as total_pnl,
        case when count(total_pnl) = count(*) then sum(methodology_pnl) end as methodology_pnl
    from moex_private.pnl_reviews
    where review_id = %(review)s
    group by currency
    order by currency"""

LOT_COUNT = """
    select count(*) as lot_count from moex_private.pnl_review_lots where review_id = %(review)s"""

LOTS = """
    select * from moex_private.pnl_review_lots
    where review_id = %(review)s
    order by instrument_id, lot_number
    limit %(most_lots)s"""

# Those that name the review, and those about its instruments. A warning about an account goes
# without the account's id, since the marts do not say whose accounts a person's or member's are.
WARNINGS = """
    select check_name, row_key, message
    from moex_private.data_quality_issues
    where
        starts_with(row_key, 'review_id=' || %(review)s)
        and substr(row_key, length('review_id=' || %(review)s) + 1) ~ '^($|, instrument_id=)'
    union
    select check_name, 'instrument_id=' || instrument_id, message
    from moex_private.pnl_reviews
    inner join moex_private.data_quality_issues on case
        when check_name = any(%(instrument_checks)s)
            then starts_with(row_key || ', ', 'instrument_id=' || instrument_id || ', ')
        when check_name = 'stale_conversion_rate' and agent_type = 'client'
            then row_key = 'client_id=' || agent_id || ', instrument_id=' || instrument_id
        when check_name = 'stale_conversion_rate'
            then split_part(row_key, ', instrument_id=', -1) = instrument_id
    end
    where review_id = %(review)s
    order by check_name, row_key, message"""
INSTRUMENT_CHECKS = [
    "close_jumps",
    "conversion_price_ignored",
    "conversion_ratio_far",
    "expiry_price_far",
    "face_rises_and_falls",
    "missing_expiry",
    "price_far_from_trades",
    "prices_disagree",
    "session_before_split",
    "used_after_conversion",
    "worth_jumps",
]


@contextmanager
def review_content(connection: Connection, variables: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """The template's values. All are of one moment, and the lots are read as they are written."""
    variables = variables | {"instrument_checks": INSTRUMENT_CHECKS}
    cursor = connection.cursor(row_factory=dict_row)
    with reading(connection), connection.cursor("lots", row_factory=dict_row) as lots:
        results = cursor.execute(RESULTS, variables).fetchall()
        yield {
            "results": results,
            "formulas_used": {(row["formula"], row["open_sign"]) for row in results},
            "totals": cursor.execute(TOTALS, variables).fetchall(),
            "warnings": cursor.execute(WARNINGS, variables).fetchall(),
            **next(cursor.execute(LOT_COUNT, variables)),
            "most_lots": variables["most_lots"],
            "lots": groupby(lots.execute(LOTS, variables), itemgetter("instrument_id", "currency")),
        }
