"""A worked example and a correction, through a Thrift server on loopback with awkward defaults."""

import json
import os
import re
import socket
import subprocess
import time
from contextlib import closing
from datetime import date

import psutil
import pytest
from engines import Spark, build_and_compare, listening_addresses
from pyhive import hive
from settings import AWKWARD_CLUSTER
from support.warehouse import PROJECT

from moex_marts.spark.local import spark_environment

HOST = "127.0.0.1"
EXAMPLE = PROJECT / "tests" / "examples" / "net_volume"
VARIABLES = json.loads((EXAMPLE / "vars.json").read_text())
CORRECTED_DAY, EMPTIED_DAY = "2024-03-12", "2024-03-26"


class ThriftSpark(Spark):
    def __init__(self, warehouse, folder, server, port):
        super().__init__(warehouse, folder)
        self.server, self.port = server, port
        self.server_log = folder / "server.log"

    def query(self, sql):
        with closing(hive.connect(HOST, self.port)) as connection:
            cursor = connection.cursor()
            cursor.execute(sql)
            return [
                {
                    name: date.fromisoformat(value) if value and kind == "DATE_TYPE" else value
                    for (name, kind, *_), value in zip(cursor.description, row, strict=True)
                }
                for row in cursor.fetchall()
            ]


def start_server(folder, port, environment):
    settings = {
        "spark.driver.host": HOST,
        "spark.ui.enabled": "false",
        "spark.sql.maxPlanStringLength": 1000,
        "spark.sql.shuffle.partitions": 2,
        "spark.sql.warehouse.dir": folder / "warehouse",
        "spark.hadoop.hive.warehouse.subdir.inherit.perms": "false",
        "spark.hadoop.hive.exec.scratchdir": folder / "scratch",
    }
    command = [f"{environment['SPARK_HOME']}/bin/spark-submit", "--master", "local[2]"]
    command += ["--driver-memory", "2g"]
    command += [f"--conf={name}={value}" for name, value in settings.items()]
    command += ["--class", "org.apache.spark.sql.hive.thriftserver.HiveThriftServer2"]
    command += ["spark-internal", "--hiveconf", f"hive.server2.thrift.bind.host={HOST}"]
    command += ["--hiveconf", f"hive.server2.thrift.port={port}"]
    command += ["--hiveconf", "hive.server2.enable.doAs=false"]
    # These two would override the host and the port.
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("HIVE_SERVER2_")}
    with (folder / "server.log").open("w") as log:
        return psutil.Popen(
            command, cwd=folder, env=inherited | environment, stdout=log, stderr=subprocess.STDOUT
        )


@pytest.fixture(scope="module")
def thrift(warehouse, tmp_path_factory):
    folder = tmp_path_factory.mktemp("thrift")
    with socket.create_server((HOST, 0)) as unused:
        port = unused.getsockname()[1]
    environment = spark_environment(folder) | AWKWARD_CLUSTER
    environment |= {
        "DBT_TARGET": "spark_thrift",
        "MOEX_MARTS_SPARK_HOST": HOST,
        "MOEX_MARTS_SPARK_PORT": str(port),
    }
    server = start_server(folder, port, environment)
    try:
        while port not in [each.laddr.port for each in server.net_connections()]:
            assert server.poll() is None, (folder / "server.log").read_text()
            time.sleep(0.5)
        with pytest.MonkeyPatch.context() as patch:
            for name, value in environment.items():
                patch.setenv(name, value)
            warehouse.run("load", EXAMPLE / "input")
            yield ThriftSpark(warehouse, folder, server, port)
    finally:
        server.kill()
        server.wait()


def test_the_server_listens_on_loopback_only(thrift):
    addresses = listening_addresses([thrift.server])
    assert addresses and all(address.is_loopback for address in addresses)


def test_the_example_in_full_and_after_a_correction(warehouse, thrift):
    build_and_compare(warehouse, thrift, "net_volume", variables=VARIABLES)
    assert thrift.query("select * from moex_marts.net_volume_daily")
    assert EMPTIED_DAY in thrift.partitions("moex_work.int_net_volume__equity_days")

    warehouse.query(
        f"""
        update moex_raw.trades set quantity = quantity + 10 where trade_date = '{CORRECTED_DAY}';
        delete from moex_raw.trades where trade_date = '{EMPTIED_DAY}';
        delete from moex_raw.order_counts where trade_date = '{EMPTIED_DAY}'
        """
    )
    messages = build_and_compare(warehouse, thrift, "net_volume", variables=VARIABLES)
    assert messages["int_net_volume__equity_days"] == f"FROM {CORRECTED_DAY}"
    assert EMPTIED_DAY not in thrift.partitions("moex_work.int_net_volume__equity_days")


def test_a_damaged_file_stops_the_build(thrift):
    """The server's own setting would skip it, and a day of trades with it."""
    thrift.export()
    (thrift.inputs / "trades" / f"trade_date={CORRECTED_DAY}" / "data.parquet").write_text(
        "cut off"
    )
    outcome = thrift.dbt("run", "--select", "int_moex__input_days", variables=VARIABLES)
    assert not outcome.success
    # The server reports a failure before it attaches the cause, so only its log always has it.
    causes = re.findall(r"Error executing query .*\n(.*)", thrift.server_log.read_text())
    assert "FAILED_READ_FILE" in causes[-1]
    assert f"trade_date={CORRECTED_DAY}/data.parquet" in causes[-1]
