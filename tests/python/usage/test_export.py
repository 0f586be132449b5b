"""Files for a Russian Excel."""

import csv
import tracemalloc
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest
from support import awkward

from moex_marts.dbt_project.catalog import marts
from moex_marts.output import spreadsheets
from moex_marts.output.spreadsheets import write_spreadsheet
from moex_marts.output.spreadsheets.xlsx_file import write_xlsx


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=";"))


def test_workbook_keeps_ids_formulas_and_kopecks(loaded, tmp_path):
    loaded.run("export", "pnl_reviews", "--out", tmp_path / "reviews.xlsx")
    book = openpyxl.load_workbook(tmp_path / "reviews.xlsx")
    header, *rows = book["pnl_reviews"].iter_rows()
    cells = {
        (row[0].value, row[1].value): {h.value: cell for h, cell in zip(header, row, strict=True)}
        for row in rows
    }
    assert not any(cell.data_type == "f" for row in rows for cell in row)
    unpriced, large = cells["UNPRICED", "NOPRICE"], cells[awkward.REVIEW, "SBER"]
    assert (unpriced["agent_id"].value, unpriced["total_pnl"].value) == (awkward.FORMULA, None)
    assert (large["agent_id"].value, large["total_pnl"].value) == ("007", "124691356902468,45")
    assert large["period_start"].value == datetime(2024, 3, 1)
    small = cells["MANY", "SBER"]["total_pnl"]
    assert (small.value, small.number_format) == (60, "#,##0.00")
    assert book["Columns"].max_row == len(header) + 1


def test_csv_is_filtered_and_keeps_a_19_digit_id(loaded, tmp_path):
    path = tmp_path / "matches.csv"
    filters = ["--where", "client_id=007", "--where", "client_id=' or true --"]
    loaded.run("export", "moex_private.fifo_matches", "-o", path, *filters, "--from", "04.03.2024")
    assert path.read_bytes().startswith(b"\xef\xbb\xbfclient_id;")
    header, row = csv_rows(path)
    found = dict(zip(header, row, strict=True))
    assert found["client_id"] == '="007"'
    assert found["close_trade_id"] == f'="{awkward.LARGEST_ID}"'
    assert (found["closed_on"], found["close_price"]) == ("04.03.2024", "101,01")


def test_export_filters_by_date_and_value(installed, demo, tmp_path):
    period = ["--from", "2024-03-18", "--to", "2024-03-20", "--where", "product=GAZP"]
    installed.run("export", "--demo", "net_volume_daily", "-o", tmp_path / "days.csv", *period)
    days = [row[0] for row in csv_rows(tmp_path / "days.csv")[1:]]
    assert days == ["18.03.2024"] * 3 + ["20.03.2024"] * 3


@pytest.mark.parametrize(
    ("mart", "filters", "condition"),
    [
        ("positions_daily", ["--from", "2024-04-30"], "trade_date = '2024-04-30'"),
        ("valued_trades", ["--from", "2024-04-30"], "trade_date >= '2024-04-30'"),
        ("trading_calendar", ["--where", "is_month_end=true"], "is_month_end"),
        ("account_directory", [], "true"),
        ("instrument_directory", [], "true"),
    ],
)
def test_the_analysts_marts_are_exported(installed, demo, tmp_path, mart, filters, condition):
    installed.run("export", "--demo", mart, "-o", tmp_path / "a.csv", *filters)
    (stored,) = demo.query(f"select count(*) from {marts()[mart].schema}.{mart} where {condition}")
    assert len(csv_rows(tmp_path / "a.csv")) - 1 == stored["count"] > 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["trades; drop table x"], "There is no mart"),
        (["pnl_daily", "--where", "client=1"], "has no column 'client'"),
        (["pnl_daily", "--out", "file.xls"], "must end in .xlsx or .csv"),
        (["pnl_review_lots", "--from", "2024-01-01"], "has no date"),
    ],
)
def test_bad_requests_are_explained(installed, arguments, message):
    result = installed.run("export", *arguments, check=False)
    assert result.returncode == 1 and message in result.stderr


@pytest.mark.parametrize(
    ("value", "field"),
    [
        *((text, f"'{text}") for text in ("=1+2", "+7", "-A1", "@SUM(1)", "\t=1", " =1", "\rx")),
        *(
            (text, f'="{text}"')
            for text in ("007", "1E5", "1-2", "01.02", "12:30", "5%", "MAR1", "1 мая", "ИСТИНА")
        ),
        *((text, text) for text in ("SBER", "MARGIN-001", "12345", 'ООО "Я;Мы"', "a\nb", "SiM4")),
        (Decimal("-1234.50"), "-1234,50"),
        (Decimal("1E-12"), "0,000000000001"),
        (Decimal("12345678901234.56"), '="12345678901234,56"'),
        (date(2024, 1, 2), "02.01.2024"),
        (False, "ЛОЖЬ"),
        (None, ""),
    ],
)
def test_csv_field(tmp_path, value, field):
    write_spreadsheet(tmp_path / "a.csv", "a", ["value", "other"], [[value, 1]])
    assert csv_rows(tmp_path / "a.csv")[1] == [field, "1"]


def test_workbook_text_is_never_a_formula_an_error_or_bad_xml(tmp_path):
    rows = [["=A1", 2**63 - 1], ["#N/A", 1], ["a\x01_x0041_", 2]]
    write_spreadsheet(tmp_path / "a.xlsx", "a", ["name", "trade_id"], rows)
    cells = list(openpyxl.load_workbook(tmp_path / "a.xlsx")["a"].iter_rows(min_row=2))
    assert {cell.data_type for row in cells for cell in row} == {"s"}
    assert [cell.value for cell in cells[0]] == ["=A1", "9223372036854775807"]
    # The escapes of ECMA-376, which Excel undoes.
    assert cells[2][0].value == "a_x0001__x005F_x0041_"


@pytest.mark.parametrize(("count", "sizes"), [(0, [0]), (4, [2, 2]), (5, [2, 2, 1])])
def test_rows_beyond_a_sheet_go_to_the_next(tmp_path, count, sizes):
    write_xlsx(tmp_path / "a.xlsx", "a" * 40, ["n"], ([n] for n in range(count)), rows_per_sheet=2)
    sheets = [[n for (n,) in sheet.values] for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx")]
    assert [len(sheet) - 1 for sheet in sheets] == sizes
    assert [n for sheet in sheets for n in sheet[1:]] == list(range(count))


def test_a_csv_too_long_for_excel_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(spreadsheets, "ROWS_PER_SHEET", 2)
    assert "only the first 2" in write_spreadsheet(tmp_path / "a.csv", "a", ["n"], [[1], [2], [3]])
    assert "only" not in write_spreadsheet(tmp_path / "a.csv", "a", ["n"], [[1], [2]])


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
def test_rows_are_not_kept_in_memory(tmp_path, name):
    rows = ([f"x{n}" * 2000] for n in range(1000, 3000))
    tracemalloc.start()
    write_spreadsheet(tmp_path / name, "a", ["text"], rows)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 2000 * 10_000 / 4


def test_a_failed_export_leaves_the_old_file(tmp_path):
    def rows():
        yield [1]
        raise OSError("the connection is lost")

    (tmp_path / "a.csv").write_text("old")
    with pytest.raises(OSError):
        write_spreadsheet(tmp_path / "a.csv", "a", ["n"], rows())
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
