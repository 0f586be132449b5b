"""Inputs are found as Spark tables and as Parquet."""

from datetime import datetime
from decimal import Decimal


def test_a_table_and_a_path_through_the_source_variables(spark, tmp_path):
    variables = {
        "moex_raw_schema": "moex_raw",
        "moex_candles_table": "bars",
        "moex_trading_days_table": str(tmp_path / "days"),
    }
    spark.dbt("seed", "--select", "margin_thresholds", variables=variables)
    spark.query("create schema moex_raw")
    spark.query(
        "create table moex_raw.bars using parquet as select 'VTBR' as instrument_id, "
        "timestamp '2024-07-11 21:30:00Z' as started_at, 0.023295d as high_price, 1 as low_price"
    )
    spark.session.sql("select date '2024-07-12' as trade_date").write.parquet(f"{tmp_path}/days")
    spark.build("int_moex__calendar", variables=variables)

    (candle,) = spark.query("select * from moex_work.stg_moex__candles")
    (day,) = spark.query("select * from moex_work.int_moex__calendar")
    assert candle["started_at"] == datetime(2024, 7, 12, 0, 30)
    assert candle["high_price"] == Decimal("0.023295")
    assert str(day["trade_date"]) == "2024-07-12"
