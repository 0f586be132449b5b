"""Inputs are found as Spark tables and as Parquet, and their times are read as Moscow's."""

from datetime import date, datetime
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet
import pytest

WALL_TIME = datetime(2024, 7, 12, 23, 45)
FOREIGN_CLUSTER = {
    "spark.sql.parquet.inferTimestampNTZ.enabled": "false",
    "spark.sql.session.timeZone": "America/New_York",
}


def parquet_file(path, **row):
    pyarrow.parquet.write_table(pa.Table.from_pylist([row]), path)
    return str(path)


@pytest.fixture(scope="module")
def built(spark, tmp_path_factory):
    folder, day = tmp_path_factory.mktemp("places"), WALL_TIME.date()
    variables = {
        "moex_raw_schema": "moex_raw",
        "moex_candles_table": "bars",
        "moex_trading_days_table": parquet_file(folder / "days.parquet", trade_date=day),
        # Not written by Spark, which would note the column's type in the file.
        "moex_reviews_table": parquet_file(
            folder / "reviews.parquet",
            review_id="R",
            agent_type="client",
            agent_id="A",
            period_start=day,
            period_end=day,
            report_date=day,
            destabilised_at=WALL_TIME,
        ),
    }
    spark.dbt("seed", "--select", "margin_thresholds", variables=variables)
    spark.query("create schema moex_raw")
    spark.query(
        "create table moex_raw.bars using parquet as select 'VTBR' as instrument_id, "
        "timestamp '2024-07-11 21:30:00Z' as started_at, 0.023295d as high_price, 1 as low_price"
    )
    for name, value in FOREIGN_CLUSTER.items():
        spark.session.conf.set(name, value)
    # Left to itself, such a cluster takes the time for an instant.
    columns = dict(spark.session.read.parquet(variables["moex_reviews_table"]).dtypes)
    assert columns["destabilised_at"] == "timestamp"

    spark.build("int_moex__calendar", variables=variables)
    return spark


def test_a_table_and_a_path_through_the_source_variables(built):
    (candle,) = built.query("select * from moex_work.stg_moex__candles")
    (day,) = built.query("select * from moex_work.int_moex__calendar")
    assert candle["started_at"] == datetime(2024, 7, 12, 0, 30)
    assert candle["high_price"] == Decimal("0.023295")
    assert day["trade_date"] == date(2024, 7, 12)


def test_a_time_with_no_zone_does_not_shift(built):
    (review,) = built.query("select * from moex_work.stg_moex__reviews")
    assert review["destabilised_at"] == WALL_TIME
