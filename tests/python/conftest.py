"""One embedded server for each test process, and a database that each module starts empty."""

import os

import pytest
from support.warehouse import Warehouse


@pytest.fixture(scope="session")
def running_warehouse(tmp_path_factory):
    # A home that outlives the run keeps dbt's parse, which makes reruns quicker.
    home = os.environ.get("MOEX_MARTS_TEST_HOME") or tmp_path_factory.mktemp("home")
    warehouse = Warehouse(home)
    warehouse.start()
    yield warehouse
    warehouse.run("down")


@pytest.fixture(scope="module")
def warehouse(running_warehouse):
    running_warehouse.reset()
    return running_warehouse
