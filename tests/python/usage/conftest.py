"""The product as it is shipped. One wheel, one demo and one awkward data set serve every test."""

import pytest
from support import awkward
from support.installing import Installation, commit_working_tree
from support.warehouse import Warehouse

from moex_marts.demo import demo_inputs
from moex_marts.reporting import can_render


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    return commit_working_tree(tmp_path_factory.mktemp("repository"))


@pytest.fixture(scope="session")
def installed(tmp_path_factory, repository):
    """The wheel, with its server running. Queries go to the main database."""
    product = Installation(tmp_path_factory.mktemp("venv"), tmp_path_factory.mktemp("home"))
    wheels = tmp_path_factory.mktemp("wheels")
    product.pip("wheel", "--wheel-dir", wheels, repository)
    product.install(*wheels.glob("*.whl"))
    product.start()
    yield product
    product.run("down")


@pytest.fixture(scope="session")
def loaded(installed):
    """The main database with the awkward inputs. Its first report comes before any of them."""
    installed.run("report", "--out", installed.home / "first-report", check=can_render())
    installed.load(**awkward.inputs())
    installed.build("--no-tests")
    return installed


@pytest.fixture(scope="session")
def demo(loaded):
    """The demo's database, made while MOEX_MARTS_URL names the user's."""
    database = Warehouse(loaded.home)
    database.libpq = loaded.libpq | {"PGDATABASE": "moex_demo"}
    database.output = loaded.run("demo", env={"MOEX_MARTS_URL": loaded.url}).stdout
    return database


@pytest.fixture(scope="session")
def inputs():
    return demo_inputs()


@pytest.fixture(scope="session")
def docs_target(installed, demo):
    """What `dbt docs generate` leaves, which includes the compiled analyses."""
    installed.run("dbt", "--demo", "docs", "generate")
    return installed.home / "dbt" / "moex_demo" / "target"
