"""What the audit trail costs: its share of a build, and the time of `explain`."""

import os
import subprocess
import sys
import time

from measuring import Row, ratio
from warehouse import Build, Warehouse

RESTATED = [
    "net_volume_daily",
    "peoples_portfolio_daily",
    "peoples_portfolio_totals",
    "peoples_portfolio_periods",
    "pnl_reviews",
    "margin_portfolios",
]
# The largest product, holding, review and account.
EXPLAINED = {
    "net_volume_daily": "product=SBER client_group=BASE_R trade_date={day}",
    "peoples_portfolio_daily": "instrument_id=SBER trade_date={day}",
    "pnl_reviews": "review_id=R1 instrument_id=SBER",
    "margin_portfolios": "client_id=C0 as_of_date={day}",
}


def explain_times(large: Warehouse) -> list[Row]:
    [(day,)] = large.connection.execute("select max(trade_date) from moex_raw.prices")
    rows = []
    for mart, key in EXPLAINED.items():
        command = [sys.executable, "-m", "moex_marts", "explain", mart]
        started = time.perf_counter()
        subprocess.run(
            command + key.format(day=day).split(),
            env=os.environ | {"MOEX_MARTS_HOME": str(large.home)},
            stdout=subprocess.DEVNULL,
            check=True,
        )
        rows.append(ratio(f"explain {mart}, seconds", time.perf_counter() - started, 1, "<= 2"))
    return rows


def restatement_shares(large: Warehouse, day: Build, full: Build) -> list[Row]:
    """Upper bounds: the whole time of the restated marts' steps, of which recording is a part."""
    refreshed = large.timed("dbt", "run", "--full-refresh", "--select", *RESTATED)
    return [
        ratio(
            f"the restated marts' steps / {what}",
            sum(steps.steps[mart] for mart in RESTATED),
            whole.seconds,
            "<= 0.1",
        )
        for what, steps, whole in (("a day", day, day), ("a full build", refreshed, full))
    ]
