"""tests/examples: the worked examples of the methodologies."""

import csv
from decimal import Decimal


def matches(actual, text):
    return actual == Decimal(text) if isinstance(actual, Decimal | int) else str(actual) == text


def missing_rows(warehouse, example):
    """The expected rows that are not in their marts, each with its mart's name."""
    missing = []
    for path in sorted((example / "expected").iterdir()):
        mart = warehouse.query(f"select * from {path.stem}")
        expected = list(csv.DictReader(path.read_text().splitlines()))
        assert expected
        missing += [
            (path.stem, row)
            for row in expected
            if not any(all(matches(found[c], text) for c, text in row.items()) for found in mart)
        ]
    return missing
