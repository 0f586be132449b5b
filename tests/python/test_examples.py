"""The worked examples of the methodologies: every expected row must be in its mart."""

import json

import pytest
from support.examples import missing_rows
from support.warehouse import PROJECT

EXAMPLES = sorted(path for path in (PROJECT / "tests" / "examples").iterdir() if path.is_dir())


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_example_is_reproduced(warehouse, example):
    variables = example / "vars.json"
    warehouse.reset()
    warehouse.run("load", example / "input")
    warehouse.build(variables=json.loads(variables.read_text()) if variables.exists() else None)
    assert not missing_rows(warehouse, example)
