"""Measures a full Spark build at each size: `python benchmarks/spark.py [TRADES ...]`.

The figures are counts and CPU time from Spark's event log, so they depend little on the machine.
"""

import json
import os
import sys
from pathlib import Path

from data import Generator, Size
from scratch import scratch_home
from spark_events import Stage, read_stages

from moex_marts.database import open_database
from moex_marts.dbt_project.runner import build_arguments
from moex_marts.spark.export import export_inputs
from moex_marts.spark.local import spark_environment

PARTITIONS = "spark.sql.shuffle.partitions"
DAYS = 20
TRADES = 2_000_000


def write_inputs(trades: int, folder: Path) -> float:
    """Synthetic inputs, as Parquet. Returns the busiest account's share of the trades."""
    with open_database() as database, database.connect() as connection:
        Generator(connection, Size(DAYS, trades // DAYS, trades // 20)).add_days(DAYS)
        connection.execute("update moex_raw.trades set client_id = 'C0' where trade_id % 10 = 3")
        connection.execute(
            "update moex_raw.trades set client_id = 'C' || 1 + trade_id / 10 % 97 "
            "where client_id = 'C0' and trade_id % 10 != 3"
        )
        export_inputs(connection, folder)
        counted = connection.execute("select count(*) from moex_raw.trades where client_id = 'C0'")
        return float(counted.fetchall()[0][0] / trades)


def scaled_settings(trades: int) -> dict[str, int | str]:
    """Spark's size limits, shrunk with the data. At their defaults so few trades would fit in one
    task, and tables that are shuffled at scale would be broadcast."""
    return {
        PARTITIONS: 64,
        "spark.sql.adaptive.coalescePartitions.parallelismFirst": "false",
        "spark.sql.adaptive.coalescePartitions.minPartitionSize": trades // 10,
        "spark.sql.adaptive.advisoryPartitionSizeInBytes": trades,
        "spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes": trades * 4,
        "spark.sql.files.maxPartitionBytes": trades * 2,
        "spark.sql.files.openCostInBytes": trades // 10,
        "spark.sql.autoBroadcastJoinThreshold": trades // 4,
    }


def run_dbt(arguments: list[str], inputs: Path) -> None:
    from dbt.cli.main import dbtRunner

    variables = json.dumps({"moex_raw_schema": str(inputs)})
    if not dbtRunner().invoke([*arguments, "--quiet", "--vars", variables]).success:
        sys.exit("dbt failed")


def report(trades: int, stages: list[Stage], folder: Path) -> None:
    def per_trade(path: Path) -> float:
        return sum(file.stat().st_size for file in path.rglob("*.parquet")) / trades

    large = [stage for stage in stages if sum(stage.records) >= trades / 2]
    print(f"shuffle bytes per trade    {sum(s.shuffle_bytes for s in stages) / trades:.0f}")
    print(f"executor CPU seconds       {sum(sum(s.cpu_seconds) for s in stages):.0f}")
    print(f"input bytes per trade      {per_trade(folder / 'inputs'):.0f}")
    print(f"stored bytes per trade     {per_trade(folder / 'warehouse'):.0f}")
    print(f"stages, and large ones     {len(stages)}, {len(large)}")
    print("large stages: model, records, tasks, the largest task's share of records and of CPU")
    for stage in sorted(large, key=lambda s: -max(s.records) / sum(s.records)):
        print(
            f"  {stage.model:32} {sum(stage.records):9} {len(stage.records):4}"
            f" {max(stage.records) / sum(stage.records):6.1%}"
            f" {max(stage.cpu_seconds) / sum(stage.cpu_seconds):6.1%}",
            flush=True,
        )


def main() -> None:
    with scratch_home() as folder:
        (folder / "events").mkdir()
        os.environ.update(spark_environment(folder), DBT_LOG_LEVEL_FILE="none")
        os.environ["SPARK_SUBMIT_OPTS"] = (
            f"-Dspark.eventLog.enabled=true -Dspark.eventLog.dir={folder / 'events'} "
            "-Dspark.eventLog.compress=false -Dspark.eventLog.rolling.enabled=false "
            # Only the driver, which is not measured, goes without the optimising compiler.
            "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m"
        )
        from pyspark.sql import SparkSession

        run_dbt(["seed"], folder / "inputs")
        session = SparkSession.builder.getOrCreate()
        try:
            for trades in [int(size) for size in sys.argv[1:]] or [TRADES]:
                share = write_inputs(trades, folder / "inputs")
                print(f"\n{trades:,} trades, {share:.1%} of them in one account", flush=True)
                # The profile would put its own number of partitions back.
                settings = scaled_settings(trades)
                os.environ["MOEX_MARTS_SPARK_PARTITIONS"] = str(settings[PARTITIONS])
                for setting, value in settings.items():
                    session.conf.set(setting, value)
                (log,) = (folder / "events").glob("[!.]*")
                start = log.stat().st_size
                run_dbt(build_arguments(full_refresh=True, tests=False), folder / "inputs")
                report(trades, read_stages(log, start), folder)
        finally:
            session.stop()


if __name__ == "__main__":
    main()
