"""Loads that change a meaning: later snapshots of a day, and trades that move."""

import pytest

BALANCES = "as_of_date,client_id,asset_id,quantity\n"
OBLIGATIONS = "as_of_date,client_id,obligation_id,asset_id,kind,quantity\n"
ORDERS = "as_of_date,order_id,client_id,instrument_id,side,quantity\n"
MORNING = {
    "balances_am.csv": BALANCES + "2024-02-14,A,SBER,10\n2024-02-15,A,RUB,100\n"
    "2024-02-15,A,SBER,10\n2024-02-15,B,SBER,5\n",
    "obligations_am.csv": OBLIGATIONS + "2024-02-15,A,fee,RUB,broker_fee,1\n",
    "open_orders_am.csv": ORDERS + "2024-02-15,1,A,SBER,sell,10\n",
}
EVENING = {"balances_pm.csv": BALANCES + "2024-02-15,A,RUB,3000\n"}
HELD = "client_id asset_id quantity"
TRADES = "instrument_id,trade_id,side,client_id,board_id,trade_date,quantity,price\n"
INSTRUMENTS = "instrument_id,instrument_type,currency\n"


def notes(report):
    return "\n".join(note for note in report.all_notes() if "the build will stop" not in note)


@pytest.mark.parametrize("line", ["2024-02-15,A,RUB,3000\n", "2024-02-15,A,GAZP,1\n"])
def test_without_replace_the_rows_that_a_file_lacks_stay_and_are_named(loader, line):
    assert not notes(loader.load(MORNING))
    said = notes(loader.load({"balances_pm.csv": BALANCES + line}))
    assert "SBER of A on 2024-02-15. If they are gone, load it with --replace" in said
    assert " of B " not in said
    assert "2024-02-14" not in said
    assert loader.rows("balances", HELD).count("A,SBER,10") == 2


def test_a_load_that_changes_no_stored_snapshot_has_no_note(loader):
    loader.load(MORNING)
    for line in ("2024-02-15,A,RUB,100\n", "2024-02-15,C,RUB,1\n", "2024-02-16,A,RUB,1\n"):
        assert not notes(loader.load({"balances.csv": BALANCES + line}))


def test_replace_touches_only_the_accounts_days_and_tables_of_the_load(loader):
    loader.load(MORNING)
    assert "removed from balances: SBER of A" in notes(
        loader.load(EVENING, replace=True, dry_run=True)
    )
    assert len(loader.rows("balances")) == 4
    loader.load(EVENING, replace=True)
    assert loader.rows("balances", HELD) == ["A,SBER,10", "A,RUB,3000", "B,SBER,5"]
    assert len(loader.rows("obligations")) == len(loader.rows("open_orders")) == 1
    kept = "select old_row ->> 'asset_id', file from moex_raw.input_history where action = 'delete'"
    assert loader.query(kept) == [("SBER", str(loader.folder / "balances_pm.csv"))]


def test_a_file_with_only_a_header_clears_its_table_for_those_snapshots(loader):
    loader.load(MORNING)
    files = EVENING | {"obligations.csv": OBLIGATIONS, "open_orders.csv": ORDERS}
    assert "obligations keeps rows of them that the file lacks: fee" in notes(loader.load(files))
    loader.load(files, replace=True)
    assert loader.rows("obligations") == loader.rows("open_orders") == []


def test_an_open_order_does_not_cost_an_account_its_balances(loader):
    loader.load(MORNING)
    loader.load(
        EVENING | {"open_orders.csv": ORDERS + "2024-02-15,2,B,SBER,sell,1\n"}, replace=True
    )
    assert "B,SBER,5" in loader.rows("balances", HELD)
    assert loader.rows("open_orders", "order_id") == ["2"]


def test_a_replacing_row_is_whole(loader):
    blocked = {
        "balances.csv": "as_of_date,client_id,asset_id,blocked_quantity\n2024-02-15,A,RUB,7\n"
    }
    loader.load(MORNING)
    assert "a replacing row of balances needs the columns: quantity" in loader.refusal(
        blocked, replace=True
    )
    loader.load(blocked)
    assert "A RUB from 7 to none" in notes(loader.load(EVENING, replace=True))


def test_a_trade_that_moves_to_another_account_is_named(loader):
    trade = "SBER,1,buy,{},TQBR,2024-02-15,{},290\n"
    loader.load({"trades.csv": TRADES + trade.format("A", 10)})
    assert not notes(loader.load({"trades.csv": TRADES + trade.format("A", 20)}))
    said = notes(loader.load({"trades.csv": TRADES + trade.format("B", 20)}))
    assert said.endswith("stored trades change their client_id: SBER 1 buy from A to B")


def test_only_a_traded_instrument_is_named_when_its_type_or_currency_changes(loader):
    trades = {"trades.csv": TRADES + "X,1,buy,A,TQBR,2024-02-15,1,1\n"}
    loader.load(trades | {"instruments.csv": INSTRUMENTS + "X,share,RUB\nY,share,RUB\n"})
    report = loader.load({"instruments.csv": INSTRUMENTS + "X,bond,USD\nY,bond,USD\n"})
    assert report.outcomes[0].notes == [
        "stored traded instruments change their instrument_type: X from share to bond",
        "stored traded instruments change their currency: X from RUB to USD",
    ]
