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
            where product = %(subject)s and {IN_PERIOD}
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
    "risk_desk": """
        select
            as_of_date,
            count(*) as account_count,
            count(*) filter (where status = 'closing') as closing_count,
            count(*) filter (where status = 'demand') as demand_count,
            count(*) filter (where status is null) as unknown_count,
            count(doubts) as doubtful_count,
            (
                select count(*)
                from moex_private.margin_breaches as breaches
                left join moex_private.margin_portfolios as now
                    on now.client_id = breaches.client_id and now.as_of_date = book.as_of_date
                where is_overdue and close_by <= book.as_of_date
                    and coalesce(ended_on > book.as_of_date, true)
                    and now.status is distinct from 'demand'
            ) as overdue_count
        from moex_private.margin_portfolios as book
        where as_of_date = (
            select max(as_of_date) from moex_private.margin_portfolios
            where as_of_date <= coalesce(%(last)s, as_of_date)
        )
        group by as_of_date""",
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
            values = selection.period | {"subject": page.subject, "review": page.subject}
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
