"""What the index shows: each page's key figures, and the warnings."""

from typing import Any

from psycopg.rows import dict_row

from moex_marts.database import Connection
from moex_marts.reporting import review
from moex_marts.reporting.pages import BOARDS, IN_PERIOD, Page, Selection

FIGURES = {
    "net_volume": f"""
        select trade_date, is_published, client_group, net_volume
        from (
            select * from moex_marts.net_volume_calendar
            where product = %(product)s and {IN_PERIOD}
            order by trade_date desc limit 1
        ) as last_day
        left join moex_marts.net_volume_daily using (trade_date, product)
        order by client_group""",
    "peoples_portfolio": f"""
        select *, (
            select count(*) from moex_marts.peoples_portfolio_daily
            where trade_date = last_day.trade_date and price_date < trade_date
        ) as carried_count
        from (
            select * from moex_marts.peoples_portfolio_totals
            where {IN_PERIOD}
            order by trade_date desc limit 1
        ) as last_day""",
    "review": f"""
        select agent_id, period_start, period_end, totals.*
        from (select * from moex_private.pnl_reviews where review_id = %(review)s limit 1) as asked
        cross join ({review.TOTALS}) as totals
        order by totals.currency""",
    # As on the board, an account in an open breach is counted on its latest snapshot.
    "risk_desk": """
        with shown as (
            select max(as_of_date) as day from moex_private.margin_portfolios
            where as_of_date <= coalesce(%(last)s, as_of_date)
        ),
        breaches as (
            select client_id, is_overdue and close_by <= day as is_overdue, latest.as_of_date
            from moex_private.margin_breaches as breaches, shown, lateral (
                select max(as_of_date) as as_of_date from moex_private.margin_portfolios
                where client_id = breaches.client_id and as_of_date <= day
            ) as latest
            where started_on <= day and coalesce(ended_on > day, true)
        ),
        accounts as (
            select client_id, as_of_date, status, doubts from moex_private.margin_portfolios
            where as_of_date = (select day from shown)
            union all
            select client_id, as_of_date, status, 'an older snapshot'
            from breaches inner join moex_private.margin_portfolios using (client_id, as_of_date)
            where as_of_date < (select day from shown)
        )
        select
            max(accounts.as_of_date) as as_of_date,
            count(*) as account_count,
            count(*) filter (where status = 'closing') as closing_count,
            count(*) filter (where status = 'demand') as demand_count,
            count(*) filter (where status is null) as unknown_count,
            count(doubts) as doubtful_count,
            count(*) filter (where is_overdue and status is distinct from 'demand') as overdue_count
        from accounts left join breaches using (client_id)""",
    "results": """
        select %(first_day)s::date as first_day, %(last_day)s::date as last_day, pnl_rub
        from jsonb_to_recordset(%(sums)s::jsonb) as sums (level text, pnl_rub numeric)
        where level = 'all'""",
}

ISSUES = """
    select severity, check_name, input_table, count(*) as row_count, max(row_key) as example
    from moex_private.data_quality_issues
    group by severity, check_name, input_table
    order by severity, row_count desc, check_name, input_table"""


def index_content(
    connection: Connection, pages: list[Page], selection: Selection
) -> dict[str, Any]:
    """The template's values. With public pages alone, nothing private is so much as read."""
    cursor = connection.cursor(row_factory=dict_row)
    boards: dict[str, list[tuple[Page, list[dict[str, Any]]]]] = {name: [] for name in BOARDS}
    for page in pages:
        if page.board in BOARDS:
            values = selection.period | page.variables
            boards[page.board].append(
                (page, cursor.execute(FIGURES[page.board], values).fetchall())
            )
    is_private = any(boards[name] for name, board in BOARDS.items() if board.is_private)
    return {
        "boards": boards,
        "empty_pages": [page for page in pages if page.board not in BOARDS],
        "is_private": is_private,
        "issues": cursor.execute(ISSUES).fetchall() if is_private else [],
    }
