"""Our own tables, however they were saved, give the rows of a clean file or an exact refusal."""

import gzip
import io
import zipfile
from datetime import date, datetime

import openpyxl
import pytest

HEADER = (
    "instrument_id,trade_id,side,client_id,board_id,trade_date,traded_at,quantity,price,"
    "is_cancelled"
)
COLUMNS = HEADER.replace(",", " ")
ROWS = [
    "SBER,1892948123456789012,buy,007,TQBR,2024-02-15,2024-02-15 10:00:01,1200,290.24,false",
    "SiH4,2,sell,Иванов,RFUD,2024-03-04,2024-03-04 01:30:00,3,91250.5,true",
]
CLEAN = "\n".join([HEADER, *ROWS, ""])
RUSSIAN = (
    f"{HEADER.upper().replace(',', ';')}\r\n"
    "SBER;1892948123456789012;Купля;007;tqbr;15.02.2024;15.02.2024 10:00:01;1\xa0200;290,24;нет\r\n"
    "SiH4;2;ПРОДАЖА;Иванов;RFUD;04.03.2024;04.03.2024 1:30;3;91 250,50;Да\r\n"
)
PRICES = "trade_date,instrument_id,close_price\n"


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


SAVED_AS = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "russian": RUSSIAN,
    "cp1251": RUSSIAN.encode("cp1251"),
    "gzip": gzip.compress(RUSSIAN.encode("cp1251")),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "no last newline": CLEAN.rstrip(),
    "all quoted": "".join(f'"{line}"\n'.replace(",", '","') for line in CLEAN.splitlines()),
    "padded": CLEAN.replace(",", " , "),
    "title, gaps and totals": (
        "sep=;\nСделки, февраль\n;;\n" + RUSSIAN.replace("\r\n", "\n\n;;;\n") + "Итого;;;;;;;1203;;"
    ),
    "extra columns": "".join(f"x,{line},y\n" for line in CLEAN.splitlines()),
    "joined files": "\n".join([HEADER, ROWS[0], "\ufeff" + HEADER, ROWS[1]]),
    "letters for sides": CLEAN.replace("buy", "B").replace("sell", "s"),
    "zones": CLEAN.replace("2024-02-15 10:00:01", "2024-02-15T12:00:01+05:00").replace(
        "2024-03-04 01:30:00", "2024-03-03T22:30:00Z"
    ),
    "times alone": CLEAN.replace("2024-02-15 10", "10").replace("2024-03-04 01", "01"),
    "american": CLEAN.replace("2024-02-15", "2/15/24")
    .replace("2024-03-04", "3/4/24")
    .replace(",1200,", ',"1,200",'),
    "zeros kept by a formula": CLEAN.replace("007", '="007"'),
}


@pytest.mark.parametrize("content", SAVED_AS.values(), ids=SAVED_AS)
def test_every_way_of_saving_gives_the_same_rows(loader, content):
    loader.load({"trades.csv": content})
    assert loader.rows("trades", COLUMNS) == ROWS


@pytest.mark.parametrize("name", ["Trades_2024.CSV", "trades (1).txt", "export.csv"])
def test_the_table_is_told_by_the_name_or_the_header(loader, name):
    loader.load({name: CLEAN})
    assert loader.rows("trades", COLUMNS) == ROWS


def test_a_header_that_only_has_a_key_needs_the_table_named(loader):
    files = {"export.csv": "trade_date,instrument_id,turnover\n2024-02-15,SBER,5\n"}
    assert "--table" in loader.refusal(files)
    loader.load(files, table="prices")
    assert loader.rows("prices", "instrument_id") == ["SBER"]


def test_a_workbook_gives_its_typed_cells_from_every_sheet(loader):
    first = ["SBER", "1892948123456789012", "buy", 7, "TQBR", date(2024, 2, 15)]
    first += [datetime(2024, 2, 15, 10, 0, 1), 1200, 290.24, False]
    second = ["SiH4", 2, "sell", "Иванов", "RFUD", "04.03.2024", "01:30", 3, "91 250,5", "да"]
    book = workbook(
        trades=[["Сделки"], [], HEADER.split(","), first, [], second],
        prices=[PRICES.split(","), [date(2024, 2, 15), "A", 1.234], ["15.02.2024", "B", "1,5"]],
        notes=[["Checked on Monday"]],
    )
    book["trades"]["D4"].number_format = "000"
    report = loader.load({"book.xlsx": saved(book)})
    assert loader.rows("trades", COLUMNS) == ROWS
    assert loader.rows("prices", "close_price") == ["1.234", "1.5"]
    assert "sheet notes: left out" in report.all_notes()[0]


def test_a_workbook_cannot_hold_a_long_trade_number_as_a_number(loader):
    cells = ROWS[0].split(",")
    cells[1] = float(cells[1])
    message = loader.refusal({"trades.xlsx": saved(workbook(Sheet=[HEADER.split(","), cells]))})
    assert "trades.xlsx, sheet Sheet, line 2, column trade_id" in message
    assert "rounded" in message


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("price", "NaN", "NaN"),
        ("price", "-Infinity", "infinities"),
        ("price", "0x1F", "not a number"),
        ("quantity", "1_000", "not a number"),
        ("quantity", "1.23457E+11", "rounded"),
        ("quantity", "", "required"),
        ("trade_id", "1.23E+18", "rounded"),
        ("trade_id", "1892948123456789000.0", "rounded"),
        ("trade_id", "9223372036854775808", "64-bit"),
        ("trade_id", "1.5", "whole"),
        ("client_id", "1.23E+18", "rounded"),
        ("client_id", "#Н/Д", "missing value"),
        ("client_id", "x" * 201, "200 characters"),
        ("trade_date", "today", "not a date"),
        ("trade_date", "2023-02-29", "no such day"),
        ("trade_date", "40324", "day number"),
        ("trade_date", "12345", "not a date"),
        ("trade_date", "03/04/24", "--date-order"),
        ("traded_at", "2024-02-15 24:00:00", "no such time"),
        ("traded_at", "2024-02-15 10:00:00 EST", "UTC offset"),
        ("side", "hold", "buy, sell"),
        ("is_cancelled", "maybe", "true or false"),
    ],
)
def test_a_bad_cell_is_named_and_nothing_is_stored(loader, column, value, cause):
    cells = dict(zip(HEADER.split(","), ROWS[1].split(","), strict=True)) | {column: value}
    message = loader.refusal(
        {
            "boards.csv": "board_id,trading_mode\nMINE,other\n",
            "trades.csv": "\n".join([HEADER, ROWS[0], ",".join(cells.values())]),
        }
    )
    assert message.startswith(f"trades.csv, line 3, column {column}, value '{value[:60]}")
    assert cause in message
    assert loader.rows("trades") == loader.rows("boards") == []


@pytest.mark.parametrize(
    ("prices", "options", "expected"),
    [
        (["1,234", "5,5"], {}, ["1.234", "5.5"]),
        (["1,234", "5.5"], {}, ["1234", "5.5"]),
        (["1,234", "5 000"], {}, ["1.234", "5000"]),
        (["1.234", "5.000,5"], {}, ["1234", "5000.5"]),
        (["1.234", "5"], {}, ["1.234", "5"]),
        (["1,234"], {"decimal": "comma"}, ["1.234"]),
        (["1,234"], {"decimal": "point"}, ["1234"]),
        (["1.234", "5.5"], {"decimal": "comma"}, ["1.234", "5.5"]),
        (["1,234", "5"], {}, None),
        (["1,234", "5,5", "6.6"], {}, None),
        (["1.234", "5,5"], {}, None),
        (["1.234"], {"decimal": "comma"}, None),
    ],
)
def test_the_file_or_the_option_settles_the_decimal_mark(loader, prices, options, expected):
    lines = [f"2024-02-15;S{i};{price}\n" for i, price in enumerate(prices)]
    files = {"prices.csv": PRICES.replace(",", ";") + "".join(lines)}
    if expected is None:
        assert "--decimal comma" in loader.refusal(files, **options)
    else:
        loader.load(files, **options)
        assert loader.rows("prices", "close_price") == expected


def test_a_late_decimal_comma_casts_doubt_on_clean_lines_before_it(loader):
    lines = [f"2024-02-15;S{i};{'1.234' if i == 0 else 5}\n" for i in range(20_000)]
    files = {"prices.csv": PRICES.replace(",", ";") + "".join(lines) + "2024-02-15;Z;5,5\n"}
    assert "--decimal comma" in loader.refusal(files)


@pytest.mark.parametrize(
    ("days", "options", "expected"),
    [
        ("03/04/24 25/04/24", {}, ["2024-04-03", "2024-04-25"]),
        ("03/04/24 04/25/24", {"date_order": "dmy"}, ["2024-03-04", "2024-04-25"]),
        ("03/04/24", {"date_order": "mdy"}, ["2024-03-04"]),
        ("03.04.24", {"date_order": "mdy"}, ["2024-04-03"]),
    ],
)
def test_the_file_or_the_option_settles_the_order_of_a_date(loader, days, options, expected):
    loader.load({"trading_days.csv": "\n".join(["trade_date", *days.split()])}, **options)
    assert loader.rows("trading_days") == expected


def test_the_first_twenty_faults_come_at_once_with_their_lines(loader):
    lines = [f"2024-02-15,S{i},{'x' if i % 1000 == 999 else 1}\n" for i in range(30_000)]
    message = loader.refusal({"prices.csv": "Title\n" + PRICES + "".join(lines)})
    assert message.splitlines() == [
        f"prices.csv, line {n * 1000 + 2}, column close_price, value 'x': not a number"
        for n in range(1, 21)
    ]


def test_text_stays_text_even_across_the_blocks_of_a_long_file(loader):
    name = 'ПАО "Сбер"; \\N\n\\.\n%s, \'); drop table x; --'
    quoted = name.replace('"', '""')
    lines = [f'S{i},"{quoted}",share,sur\n' for i in range(5000)]
    loader.load(
        {"instruments.csv": "instrument_id,name,instrument_type,currency\n" + "".join(lines)}
    )
    stored = loader.query("select name, currency, count(*) from moex_raw.instruments group by 1, 2")
    assert stored == [(name, "RUB", 5000)]


def test_null_is_no_person_but_may_be_an_account(loader):
    header = "client_id,golden_id,client_type,is_resident,risk_category\n"
    loader.load({"clients.csv": header + "NULL,NULL,Юр. лицо,1,КПУР\n"})
    columns = "client_id golden_id client_type risk_category"
    assert loader.rows("clients", columns) == ["NULL,,legal_entity,kpur"]


def test_a_rate_may_be_a_percentage(loader):
    header = "effective_date;asset_id;risk_level;rate_long\n"
    loader.load({"broker_rates.csv": header + "2024-02-15;usd;1;12,5 %\n"})
    assert loader.rows("broker_rates", "asset_id rate_long") == ["USD,0.125"]


def test_another_code_page_needs_its_name(loader):
    files = {"trades.csv": RUSSIAN.encode("cp866")}
    assert "--encoding" in loader.refusal(files)
    loader.load(files, encoding="cp866")
    assert loader.rows("trades", COLUMNS) == ROWS


@pytest.mark.parametrize("name", ["Müller", "Nestlé"])
def test_western_accents_are_not_read_as_russian_letters(loader, name):
    text = f"client_id,client_type,is_resident\n{name},individual,no\n"
    files = {"clients.csv": text.encode("cp1252")}
    assert "--encoding" in loader.refusal(files)
    loader.load(files, encoding="cp1252")
    assert loader.rows("clients", "client_id") == [name]


def with_entity(content):
    """The workbook with an entity declared in its sheet."""
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            prefix = b'<!DOCTYPE x [<!ENTITY a "b">]>' if "worksheets/sheet" in name else b""
            new.writestr(name, prefix + old.read(name))
    return out.getvalue()


UNREADABLE = {
    "the file is empty": "",
    "the line has 4 cells and the header has 3": PRICES + "2024-02-15,SBER,290,24\n",
    "needs quotes": PRICES[:-1] + ",last_price\n2024-02-15,SBER,290,24,\n",
    "the line has 2 cells": PRICES + "2024-02-15,SB",
    "line 2: a quote is never closed": PRICES + '2024-02-15,"SBER,290\n2024-02-16,SBER,291\n',
    "this column twice": PRICES[:-1] + ",Close Price\n",
    "misspelling of close_price": "trade_date,instrument_id,close_prise\n",
    "needs the columns: instrument_id": "trade_date,ticker,close_price\n",
    "is not the header": "2024-02-15,SBER,290\n",
    "line 3: a byte here is not utf-8": f"{PRICES}2024-02-15,Сбер,1\n".encode() + b"\xd1\xe1,1",
    "cannot be stored": PRICES + "2024-02-15,SB\0ER,1\n",
    "line 2: the line is longer": PRICES + "9" * 2_000_000,
    "more columns than the limit": PRICES[:-1] + ",x" * 1000,
    "300 times its size": gzip.compress(b"0" * 2**20) * 1000,
    "gzip file is damaged": gzip.compress(CLEAN.encode())[:-20],
    "old Excel": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
    "workbook is damaged": b"PK\x03\x04 and no more",
    "unsafe: EntitiesForbidden": with_entity(saved(workbook(prices=[PRICES.split(",")]))),
    "JSON with other": '// saved\n{"a": {"columns": ["X", "TRADEDATE", "SECID", "CLOSE", "Y"]}}',
    "named after prices, but with the header of boards": "board_id,trading_mode\n",
    "web page": "<!DOCTYPE html><html><body>403</body></html>",
}


@pytest.mark.parametrize("cause", UNREADABLE)
def test_an_unreadable_file_is_refused_with_its_cause(loader, cause):
    assert cause in loader.refusal({"prices.csv": UNREADABLE[cause]})


def test_a_spreadsheets_day_numbers_are_dates(loader):
    loader.load(
        {
            "trades.csv": CLEAN.replace("2024-02-15 10:00:01", "45337.416678").replace(
                "2024-02-15", "45337"
            )
        }
    )
    assert loader.rows("trades", COLUMNS) == ROWS
    # 40324 alone could be 04.03.24.
    loader.load({"trading_days.csv": "trade_date\n40324\n45337\n"})
    assert loader.rows("trading_days") == ["2010-05-26", "2024-02-15"]


@pytest.mark.parametrize("line", ["\n", "\r\n", ",,\n"])
def test_empty_lines_have_a_limit(loader, line):
    packed = gzip.compress((PRICES + line * 3_000_000).encode(), 1)
    assert "empty lines than the limit of 2,100,000" in loader.refusal({"prices.csv.gz": packed})
