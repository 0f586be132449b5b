"""Books on which a wrong figure would look right. tests/cases/README.md has the format."""

import csv
import json
from decimal import Decimal, InvalidOperation
from functools import cache, partial

import psycopg
import pytest
from support.freshness import stale_tables
from support.warehouse import PROJECT

pytestmark = pytest.mark.long

CASES = sorted(path for path in (PROJECT / "tests" / "cases").iterdir() if path.is_dir())


def rows_of(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def checks_of(case):
    return rows_of(case / "checks.csv")


def rows_until(folder, day):
    columns = ("as_of_date", "trade_date", "transfer_date", "movement_date")
    return {
        path.stem: [row for row in rows_of(path) if all(row.get(c, "") <= day for c in columns)]
        for path in folder.iterdir()
    }


def run_step(warehouse, case, step):
    flags, stated, morning = (case / f"{step}.{end}" for end in ("flags", "vars.json", "morning"))
    variables = json.loads(stated.read_text()) if stated.exists() else None
    if morning.exists():
        warehouse.load(**rows_until(case / step, morning.read_text().strip()))
        warehouse.build("--no-tests", variables=variables)
    if (case / step).is_dir():
        warehouse.run("load", case / step, *(flags.read_text().split() if flags.exists() else []))
    warehouse.build(variables=variables)
    assert stale_tables(warehouse) == []


def answer(warehouse, query):
    """The rows, or the error: a query that fails must not fail the other checks."""
    try:
        with psycopg.connect(warehouse.url) as connection:
            return connection.execute(query).fetchall()
    except psycopg.Error as error:
        return error


def as_written(value):
    """A value of a query or a word of `expected`, in a form in which the two can be compared."""
    if value is None:
        return "null"
    if isinstance(value, bool):
        return "t" if value else "f"
    try:
        return Decimal(str(value))
    except InvalidOperation:
        return str(value)


def run_case(warehouse, case):
    """What each check's query gave after its step. A step that fails is the answer of the rest."""
    answers, last_step, failure = [], None, None
    warehouse.reset()
    for check in checks_of(case):
        if check["step"] != last_step and not failure:
            last_step = check["step"]
            try:
                run_step(warehouse, case, last_step)
            except AssertionError as error:
                failure = error
        answers.append(failure or answer(warehouse, check["query"]))
    return answers


@pytest.fixture(scope="module")
def answers_of(warehouse):
    return cache(partial(run_case, warehouse))


@pytest.mark.parametrize(
    ("case", "number", "check"),
    [
        pytest.param(case, number, check, id=f"{case.name}-{number + 1}")
        for case in CASES
        for number, check in enumerate(checks_of(case))
    ],
)
def test_check(answers_of, case, number, check):
    rows = answers_of(case)[number]
    if isinstance(rows, Exception):
        raise rows
    actual = [[as_written(value) for value in row] for row in rows]
    expected = [[as_written(word) for word in row.split()] for row in check["expected"].split("; ")]
    assert actual == expected, f"{check['why']}\n{check['query']}"
