"""SEM03, CUX23 and f04, on synthetic files written from lists of their fields."""

import pytest

from moex_marts.loading import ColumnMapping

SHARE = {"ClientCode": "007", "Price": "290.5", "Quantity": "20", "Amount": "5810"}
SHOWN = "instrument_id side client_id board_id trade_date traded_at quantity price currency"
F04 = "id_deal;isin;price;vol;kod_sell;kod_buy;date;time\n"


def report(*records, kind="SEM03", board="TQBR", security='SecurityId="SBER"'):
    rows = "".join(
        f'<RECORDS TradeNo="{number}" TradeTime="19:10:00" BuySell="B" '
        + " ".join(f'{name}="{value}"' for name, value in record.items() if value)
        + "/>"
        for number, record in enumerate(records, 1)
    )
    day = "TradeDate" if kind == "SEM03" else "ReportDate"
    text = (
        '<?xml version="1.0" encoding="windows-1251"?><MICEX_DOC><DOC_REQUISITES REMARKS="Отчёт"/>'
        f'<{kind} {day}="2024-02-15"><CURRENCY CurrencyId="SUR"><BOARD BoardId="{board}">'
        f'<SECURITY {security}><TRDACC TrdAccId="L01">{rows}</TRDACC></SECURITY>'
        f"</BOARD></CURRENCY></{kind}></MICEX_DOC>"
    )
    return {"report.xml": text.encode("cp1251")}


def test_a_stock_trade_is_the_same_in_xml_and_csv(loader):
    csv = (
        "TradeDate;CurrencyId;BoardId;SecurityId;TradeNo;TradeTime;BuySell;Price;Quantity;Amount;"
        "ClientCode\n2024-02-15;SUR;TQBR;SBER;1;19:10:00;B;290.5;20;5810;007\n"
    )
    loader.load(report(SHARE))
    assert loader.rows("trades", SHOWN) == [
        "SBER,buy,007,TQBR,2024-02-15,2024-02-15 19:10:00,20,290.5,RUB"
    ]
    assert not loader.load({"report.csv": csv}).changed_tables()


def test_a_report_on_one_line_is_longer_than_any_line_may_be(loader):
    loader.load(report(*[SHARE | {"BrokerRef": "x" * 1000}] * 1200))
    assert loader.query("select count(*) from moex_raw.trades") == [(1200,)]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"Quantity": "2"}, "row 2, column Amount, value '5810': quantity x price comes to 581.00"),
        ({"Amount": ""}, "a value is required"),
        ({"ClientCode": ""}, "no account"),
    ],
)
def test_a_record_that_disagrees_or_has_no_account_is_refused(loader, change, cause):
    assert cause in loader.refusal(report(SHARE, SHARE | change))
    assert loader.rows("trades") == []


@pytest.mark.parametrize(
    ("mapping", "account"),
    [
        (ColumnMapping(constants={"client_id": "OWN"}), "OWN"),
        (ColumnMapping({"client_id": "TrdAccId"}), "L01"),
    ],
)
def test_the_user_names_the_account_of_trades_without_one(loader, mapping, account):
    loader.load(report(SHARE, SHARE | {"ClientCode": ""}), table="trades", mapping=mapping)
    assert loader.rows("trades", "client_id") == ["007", account]


def test_a_bond_is_checked_by_its_face_value_without_its_interest(loader):
    # 3 bonds at 99.5% of 750 are 2,238.75, and 30 is accrued.
    bond = {
        "ClientCode": "A",
        "Price": "99.5",
        "Quantity": "3",
        "Amount": "2268.75",
        "AccInt": "30",
    }
    files = report(bond, board="TQCB", security='SecurityId="B"')
    assert "not checked" in loader.load(files, dry_run=True).all_notes()[0]
    face = "trade_date,instrument_id,face_value\n2024-02-15,B,{}\n"
    assert "comes to 2985.00" in loader.refusal(files | {"prices.csv": face.format(1000)})
    assert loader.load(files | {"prices.csv": face.format(750)}).outcomes[0].notes == []
    assert loader.rows("trades", "quantity price currency") == ["3,99.5,"]


def test_a_currency_trade_is_checked_by_its_quote_units(loader, case):
    tenge = {"ClientCode": "A", "Price": "20.4", "Quantity": "10000", "Value": "2040"}
    swap = tenge | {"RepoTradeNo": "5"}
    files = report(tenge, swap, kind="CUX23", board="CETS", security='SecurityId="KZTRUB_TOM"')
    assert "quote_units" in loader.refusal(files)
    loader.load([case("iss_pairs.json")])
    assert loader.load(files).outcomes[0].skipped == {"a leg of a currency swap": 1}
    assert loader.rows("trades", "trade_date quantity price") == ["2024-02-15,10000,20.4"]


def test_another_report_is_named(loader):
    assert "report EQM06; trades are in SEM03" in loader.refusal(report(SHARE, kind="EQM06"))


def test_futures_take_their_ticker_and_each_side_with_an_account(loader, case):
    lines = "1;RTS-3.24;112000;2;;F1;2024/02/15;10:00:00\n"
    lines += "2;RTS-3.24;112010;1;F1;F2;2024/02/15;11:00:00\n"
    loader.load([loader.write("f04_AB00.csv", F04 + lines), case("iss_futures.json")])
    assert loader.rows("trades", "instrument_id trade_id side client_id quantity") == [
        "RIH4,1,buy,F1,2",
        "RIH4,2,buy,F2,1",
        "RIH4,2,sell,F1,1",
    ]
    assert "no account" in loader.refusal({"a.csv": F04 + "3;X;1;1;;;2024/02/15;10:00:00\n"})


@pytest.mark.parametrize(("date", "clearing"), [("16", ""), ("19", ""), ("16", "2024/02/19")])
def test_fridays_evening_opens_monday_however_it_is_dated(loader, date, clearing):
    lines = f"1;X;1;1;;F1;2024/02/{date};19:10:00;{clearing}\n"
    lines += f"2;X;1;1;F1;;2024/02/19;10:00:00;{clearing}\n"
    loader.load({"a.csv": F04.replace("\n", ";date_clr\n") + lines})
    assert loader.rows("trades", "trade_date traded_at") == [
        "2024-02-19,2024-02-16 19:10:00",
        "2024-02-19,2024-02-19 10:00:00",
    ]


def test_thousands_that_a_spreadsheet_has_grouped_are_not_decimals(loader):
    lines = "1;Si-3.24;91,250;1;;F1;2024/02/15;10:00:00\n"
    assert "--decimal" in loader.refusal({"a.csv": F04 + lines})
    loader.load({"a.csv": F04 + lines + "2;BR-3.24;81.25;1;;F1;2024/02/15;10:00:00\n"})
    assert loader.rows("trades", "price") == ["81.25", "91250"]


def test_a_swap_has_any_price_and_no_money_check(loader):
    swaps = [
        {"ClientCode": "A", "Price": price, "Quantity": "100000", "Value": "9000000"}
        for price in ("-0.012", "0", "0.03")
    ]
    loader.load(report(*swaps, kind="CUX23", board="CETS", security='SecurityId="USD000TODTOM"'))
    assert loader.rows("trades", "price") == ["-0.012", "0", "0.03"]


def test_options_come_from_o04(loader):
    option = "instrument_id,name,instrument_type,currency\n"
    option += "RI110000BC4,RTS-3.24M210324CA110000,option,RUB\n"
    line = "1;RTS-3.24M210324CA110000;2500;2;;F1;2024/02/15;10:00:00;0\n"
    loader.load({"o04.csv": F04.replace("\n", ";prem_buy\n") + line, "instruments.csv": option})
    assert loader.rows("trades", "instrument_id board_id quantity price") == [
        "RI110000BC4,ROPD,2,2500"
    ]
