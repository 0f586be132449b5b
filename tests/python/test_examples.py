"""The worked examples of the methodologies: every expected row must be in its mart."""

import json

import pytest
from support.examples import missing_rows
from support.warehouse import PROJECT

EXAMPLES = sorted(path for path in (PROJECT / "tests" / "examples").iterdir() if path.is_dir())


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_example_is_reproduced(warehouse, example):
    stated = example / "vars.json"
    variables = json.loads(stated.read_text()) if stated.exists() else None
    warehouse.reset()
    warehouse.run("load", example / "input")
    marts = [path.stem.split(".")[1] for path in (example / "expected").iterdir()]
    warehouse.build("--select", " ".join(marts), variables=variables)
    assert not missing_rows(warehouse, example)
