"""PostgreSQL and a Spark cluster of two executor processes, for the whole run."""

import gc

import pytest
from settings import SMALL_DATA
from support.warehouse import Warehouse

from moex_marts.errors import UserError
from moex_marts.spark.local import spark_environment


@pytest.fixture(scope="session")
def running_warehouse(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("home"))
    warehouse.start()
    yield warehouse
    warehouse.run("down")


@pytest.fixture(scope="session")
def running_spark(running_warehouse, tmp_path_factory):
    folder = tmp_path_factory.mktemp("spark")
    try:
        environment = spark_environment(folder) | SMALL_DATA
    except UserError as error:
        pytest.exit(str(error), returncode=1)
    from engines import Spark

    # dbt runs in this process.
    gc.set_threshold(200_000, 20, 20)

    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("MOEX_MARTS_SPARK_MASTER", raising=False)
        for name, value in environment.items():
            patch.setenv(name, value)
        spark = Spark(running_warehouse, folder)
        yield spark
        spark.stop()


@pytest.fixture(scope="module")
def warehouse(running_warehouse):
    running_warehouse.reset()
    return running_warehouse


@pytest.fixture(scope="module")
def spark(warehouse, running_spark):
    running_spark.reset()
    return running_spark
