"""One embedded server for each test process, and a database that each module starts empty."""

import os

import pytest
from support.warehouse import Warehouse


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a build run in one process: each file, and all of `usage`."""
    for item in items:
        group = "usage" if item.path.parent.name == "usage" else item.path.stem
        item.add_marker(pytest.mark.xdist_group(group))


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
