"""The worked examples of the methodologies: every expected row must be in its mart."""

import csv
import json
from decimal import Decimal

import pytest
from support.warehouse import PROJECT

EXAMPLES = sorted(path for path in (PROJECT / "tests" / "examples").iterdir() if path.is_dir())


def matches(actual, text):
    return actual == Decimal(text) if isinstance(actual, Decimal | int) else str(actual) == text


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_example_is_reproduced(warehouse, example):
    variables = example / "vars.json"
    warehouse.reset()
    warehouse.run("load", example / "input")
    warehouse.build(variables=json.loads(variables.read_text()) if variables.exists() else None)

    for path in sorted((example / "expected").iterdir()):
        mart = warehouse.query(f"select * from {path.stem}")
        expected = list(csv.DictReader(path.read_text().splitlines()))
        missing = [
            row
            for row in expected
            if not any(all(matches(found[c], text) for c, text in row.items()) for found in mart)
        ]
        assert expected and not missing, f"{path.stem} has {mart}"
