"""The package on dbt 1.12, which `make test-long` installs beside the command's own 1.11."""

import json
import os

import pytest
from support.examples import missing_rows
from support.freshness import target_dir
from support.warehouse import PROJECT

NEXT_DBT = os.environ.get("MOEX_MARTS_NEXT_DBT")


@pytest.mark.long
@pytest.mark.skipif(not NEXT_DBT, reason="`make test-long` installs dbt 1.12")
def test_a_worked_example_and_the_data_tests_pass_on_dbt_1_12(warehouse):
    example = PROJECT / "tests" / "examples" / "fifo_edges"
    path = os.pathsep.join(filter(None, [NEXT_DBT, os.environ.get("PYTHONPATH")]))
    warehouse.run("load", example / "input")
    printed = warehouse.run("build", env={"PYTHONPATH": path}).stdout

    run = json.loads((target_dir(warehouse) / "run_results.json").read_text())
    assert run["metadata"]["dbt_version"].startswith("1.12.")
    assert {each["status"] for each in run["results"]} - {"no-op"} == {"success", "pass"}
    assert "deprecat" not in printed.lower()
    assert not missing_rows(warehouse, example)
