"""Seeded properties of the number and date parsers, and of the path that goes round them."""

import random
import re
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal

import pytest

from moex_marts.dbt_project.input_contract import input_tables
from moex_marts.loading.problems import BadValue
from moex_marts.loading.values.columns import cell_parser, clean_lines_pattern
from moex_marts.loading.values.dates import Dates
from moex_marts.loading.values.numbers import Numbers

CASES = 1500
STYLES = [(".", gap) for gap in ("", ",", " ", "\xa0", "'")]
STYLES += [(",", gap) for gap in ("", ".", " ", "\xa0", "\u202f")]


def random_number(rng):
    digits = rng.randint(1, 19)
    return Decimal(rng.randint(-(10**digits), 10**digits)).scaleb(-rng.randint(0, 6))


def written(number, mark, gap):
    return f"{number:,f}".translate({ord(","): gap, ord("."): mark})


@pytest.mark.parametrize(("mark", "gap"), STYLES)
def test_a_file_in_one_style_reads_back_exactly(mark, gap):
    rng = random.Random(1)
    numbers = [random_number(rng) for _ in range(CASES)]
    texts = [written(number, mark, gap) for number in numbers]
    assert list(map(Numbers(None, lambda: texts).read, texts)) == numbers


@pytest.mark.parametrize(("mark", "gap"), [style for style in STYLES if style != (",", ".")])
def test_a_number_alone_is_read_rightly_or_called_ambiguous(mark, gap):
    rng = random.Random(2)
    for number in (random_number(rng) for _ in range(CASES)):
        text = written(number, mark, gap)
        if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text):
            with pytest.raises(BadValue, match="--decimal"):
                Numbers().read(text)
        else:
            assert Numbers().read(text) == number


@pytest.mark.parametrize(
    "text", ["1 23", "12,34,56", "1.2.3", "--1", "1-", ".", "e5", "١٢", "1e999"]
)
def test_a_malformed_number_is_refused(text):
    with pytest.raises(BadValue):
        Numbers().read(text)


@pytest.mark.parametrize(
    "layout",
    ["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d.%m.%Y", "%d.%m.%y", "%d/%m/%Y", "%m/%d/%y", "%d-%b-%y"]
    + ["%d-%m-%Y", "%B %d, %Y", "%Y-%m-%d 00:00:00", "%Y-%m-%dT00:00:00+05:00"],
)
def test_dates_in_one_layout_read_back_exactly(layout):
    rng = random.Random(3)
    days = [date(1995, 1, 1) + timedelta(rng.randrange(20_000)) for _ in range(CASES)]
    texts = [day.strftime(layout) for day in days]
    assert list(map(Dates(None, lambda: texts).read_date, texts)) == days


def test_a_slashed_date_alone_is_read_rightly_or_called_ambiguous():
    for day in (date(2024, 1, 1) + timedelta(n) for n in range(366)):
        for text in (day.strftime("%d/%m/%y"), day.strftime("%m/%d/%Y")):
            if day.day <= 12 and day.day != day.month:
                with pytest.raises(BadValue, match="--date-order"):
                    Dates().read_date(text)
            else:
                assert Dates().read_date(text) == day


@pytest.mark.parametrize(("year", "moscow_offset"), [(2012, 4), (2024, 3)])
def test_a_time_in_any_zone_becomes_moscow_time(year, moscow_offset):
    rng = random.Random(4)
    for _ in range(CASES):
        utc = datetime(year, 1, 1, tzinfo=UTC) + timedelta(seconds=rng.uniform(0, 3e7))
        local = utc.astimezone(timezone(timedelta(minutes=30 * rng.randint(-24, 28))))
        layout = rng.choice(["%Y-%m-%dT%H:%M:%S.%f%z", "%d.%m.%Y %I:%M:%S,%f %p %z"])
        expected = (utc + timedelta(hours=moscow_offset)).replace(tzinfo=None)
        assert Dates().read_timestamp(local.strftime(layout)) == expected


SEEDS = {
    "numeric": ["290.24", "-0.5", "1.234", "1e5", "NaN", "1" * 20],
    "bigint": ["7", "007", "8999999999999999999", "9223372036854775807"],
    "integer": ["2", "999999999", "2147483647"],
    "boolean": ["true", "FALSE", "t", "0"],
    "date": ["2024-02-29", "2023-02-28", "1900-02-28", "2024-12-31", "2024-04-30"],
    "timestamp": ["2024-02-29 23:59:59", "2024-01-31T00:00:00.123456"],
    "text": ["SBER", "SiH4", "RUB", "usd", "SUR", "руб", "NULL", "n/a", "nan", "1.2E18", "Иванов"],
}
# One of each kind. The ids with rules of their own count as kinds.
COLUMNS = {
    (c.data_type, c.is_optional, c.values, c.name if c.data_type == "text" else ""): c
    for table in input_tables().values()
    for c in table.columns.values()
}.values()


def mutated(rng, text):
    for _ in range(rng.randint(0, 2)):
        at = rng.randrange(len(text) + 1)
        text = text[:at] + rng.choice([*"0123456789" * 2, *"-+._ eEx:/", ""]) + text[at + 1 :]
    return text


def test_a_cell_that_skips_the_parser_is_stored_as_the_parser_would_read_it(loader):
    rng = random.Random(5)
    for column in COLUMNS:
        pattern = re.compile(clean_lines_pattern([column], ",", quoted=False))
        cells = {
            mutated(rng, rng.choice(column.values or SEEDS[column.data_type])) for _ in range(CASES)
        }
        clean = sorted(cell for cell in cells if cell and pattern.fullmatch(cell + "\n"))
        assert clean, column
        query = f"select unnest(%s::text[])::{column.data_type}"
        stored = [value for (value,) in loader.connection.execute(query, [clean])]
        assert list(map(cell_parser(column, Numbers(), Dates()), clean)) == stored, column
