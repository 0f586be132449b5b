"""The seed of the exchange's calendar against the days on which real shares closed."""

import csv
from datetime import date, timedelta

from support.warehouse import SAMPLES, needs_samples

from moex_marts.dbt_project.files import read_seed


@needs_samples
def test_the_seed_has_the_days_of_real_closes():
    closes = set()
    for path in (SAMPLES / "daily_closes").glob("*.csv"):
        with path.open(newline="") as file:
            closes |= {row["date"] for row in csv.DictReader(file) if row["close"]}
    kinds = {row["calendar_date"]: row["day_kind"] for row in read_seed("calendar_exceptions")}
    first, last = date(2015, 1, 1), date.fromisoformat(max(closes))
    days = (first + timedelta(n) for n in range((last - first).days + 1))
    trading = {
        str(day)
        for day in days
        if kinds.get(str(day), "trading_day" if day.weekday() < 5 else "") == "trading_day"
    }
    assert len(trading) > 2800
    assert trading == {day for day in closes if day >= str(first)}
