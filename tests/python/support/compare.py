"""Compares a mart with a reference, row by row."""

from decimal import Decimal
from fractions import Fraction

# Quotients are stored to ten places. Money is rounded by the reference, so it must be exact.
TOLERANCE = Fraction(1, 10**9)


def is_same(actual, expected):
    if isinstance(actual, Decimal) and expected is not None:
        return abs(Fraction(actual) - expected) < TOLERANCE
    return actual == expected


def assert_mart_equals(warehouse, mart, key, expected_rows):
    """The same keys, and the same value in every column that the reference gives."""
    rows = warehouse.query(f"select * from {mart}")
    actual = {tuple(row[column] for column in key): row for row in rows}
    expected = {tuple(row[column] for column in key): row for row in expected_rows}
    assert expected, f"the reference has no rows for {mart}"
    assert len(actual) == len(rows), f"{mart} repeats a key"
    assert actual.keys() == expected.keys(), mart
    wrong = [
        (row_key, column, actual[row_key][column], str(value))
        for row_key, row in expected.items()
        for column, value in row.items()
        if not is_same(actual[row_key][column], value)
    ]
    assert not wrong, f"{mart} has {len(wrong)} wrong values: {wrong[:5]}"
