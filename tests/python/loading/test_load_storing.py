"""Keys, updates, the load time of a row, the log, and the tables themselves."""

import hashlib

import pytest
from psycopg.conninfo import make_conninfo

from moex_marts.database import Database
from moex_marts.errors import UserError
from moex_marts.loading import load_paths

PRICES = "trade_date,instrument_id,close_price,last_price\n"
TWO = PRICES + "2024-02-15,GAZP,160,161\n2024-02-15,SBER,290,291\n"
SHOWN = "instrument_id close_price last_price"
INSTRUMENT = "instrument_id,instrument_type,currency\nTCSG,share,RUB\n"


def versions(loader):
    return loader.query("select _loaded_at, xmin::text from moex_raw.prices order by instrument_id")


def test_a_second_load_touches_no_row_and_both_are_logged(loader):
    loader.load({"prices.csv": TWO})
    before = versions(loader)
    loader.load({"prices.csv": TWO})
    assert versions(loader) == before
    log = loader.query(
        "select file, sha256, input_table, rows_read, rows_added, rows_changed"
        " from moex_raw.load_log order by loaded_at"
    )
    file = (str(loader.folder / "prices.csv"), hashlib.sha256(TWO.encode()).hexdigest(), "prices")
    assert log == [(*file, 2, 2, 0), (*file, 2, 0, 0)]


def test_only_a_changed_row_gets_a_new_load_time(loader):
    loader.load({"prices.csv": TWO})
    gazp, sber = versions(loader)
    loader.load({"prices.csv": TWO.replace("160", "160.00").replace("291", "292")})
    assert versions(loader)[0] == gazp
    assert versions(loader)[1][0] > sber[0]


def test_the_users_own_update_moves_the_load_time_if_it_changes_a_value(loader):
    loader.load({"prices.csv": TWO})
    gazp, sber = versions(loader)
    loader.connection.execute("update moex_raw.prices set close_price = 160")
    assert versions(loader)[0][0] == gazp[0]
    assert versions(loader)[1][0] > sber[0]


def test_a_known_key_takes_the_columns_of_its_file_empty_ones_included(loader):
    loader.load({"prices.csv": TWO})
    lines = "2024-02-15,GAZP,\n2024-02-15,SBER,5\n2024-02-15,VTBR,6\n"
    loader.load({"prices.csv": "trade_date,instrument_id,last_price\n" + lines})
    assert loader.rows("prices", SHOWN) == ["GAZP,160,", "SBER,290,5", "VTBR,,6"]


def test_required_columns_are_needed_only_for_new_rows(loader):
    renamed = {"instruments_renamed.csv": "instrument_id,renamed_to\nTCSG,T\n"}
    assert loader.refusal(renamed) == (
        "instruments_renamed.csv, line 2: "
        "a new row of instruments needs the columns: instrument_type, currency"
    )
    loader.load(renamed | {"instruments_x.csv": INSTRUMENT})
    assert loader.rows("instruments", "currency renamed_to") == ["RUB,T"]


def test_repeats_that_agree_are_one_row(loader):
    more = "trade_date,instrument_id,close_price,bid_price\n15.02.2024,SBER,290.0,289\n"
    loader.load({"prices_a.csv": TWO + "2024-02-15,GAZP,160,161\n", "prices_b.csv": more})
    assert loader.rows("prices", SHOWN + " bid_price") == ["GAZP,160,161,", "SBER,290,291,289"]


@pytest.mark.parametrize("is_stored", [False, True])
@pytest.mark.parametrize("value", ["292", ""])
def test_two_different_rows_for_a_key_are_refused(loader, value, is_stored):
    if is_stored:
        loader.load({"prices.csv": TWO})
    before = loader.rows("prices")
    files = {"prices_a.csv": TWO, "prices_b.csv": PRICES + f"2024-02-15,SBER,290,{value}\n"}
    assert loader.refusal(files) == (
        f"prices_b.csv, line 2, column last_price, value '{value}': duplicate key "
        "(trade_date 2024-02-15, instrument_id SBER): prices_a.csv, line 3 has '291' for it"
    )
    assert loader.rows("prices") == before


def test_a_conflict_deep_in_a_clean_file_has_both_lines(loader):
    lines = [f"2024-02-15,S{i},1,1\n" for i in range(20_000)] + ["2024-02-15,S9000,2,1\n"]
    message = loader.refusal({"prices.csv": PRICES + "".join(lines)})
    assert "line 20002, column close_price" in message
    assert "line 9002 has '1'" in message


def test_a_long_file_reports_its_progress(loader):
    path = loader.write(
        "prices.csv", PRICES + "".join(f"2024-02-15,S{i},1,1\n" for i in range(20_000))
    )
    steps = []
    load_paths(loader.database, [path], progress=steps.append)
    counts = [int(step.split()[-2].replace(",", "")) for step in steps if step.endswith(" rows")]
    assert 0 < counts[0] < counts[-1] <= 20_000


def test_business_rules_are_left_to_the_build(loader):
    header = "instrument_id,trade_id,side,client_id,board_id,trade_date,quantity,price\n"
    loader.load({"trades.csv": header + "NOSUCH,1,buy,nobody,NOWHERE,2024-01-01,-5,0\n"})
    assert loader.rows("trades", "quantity price") == ["-5,0"]


def test_a_dry_run_counts_and_checks_but_stores_nothing(loader):
    report = loader.load({"prices.csv": TWO, "instruments.csv": INSTRUMENT}, dry_run=True)
    assert [outcome.added for outcome in report.outcomes] == [2, 1]
    assert loader.rows("prices") == loader.rows("instruments") == []
    assert loader.query("table moex_raw.load_log") == []
    conflict = {"prices.csv": TWO + "2024-02-15,SBER,1,1\n"}
    assert "duplicate key" in loader.refusal(conflict, dry_run=True)


def test_a_folder_is_walked_and_its_documents_are_passed_over(loader):
    for name in ("README.md", ".DS_Store", "~$prices.xlsx"):
        loader.write(name, "not data")
    path = loader.write("2024/prices.csv", TWO)
    report = loader.load([loader.folder, path])
    assert [outcome.read for outcome in report.outcomes] == [2]
    assert report.all_notes() == [f"{loader.folder}/README.md: passed over, not a data file"]


def test_a_load_waits_for_no_other_writer(loader):
    with loader.database.as_only_writer(), pytest.raises(UserError, match="Another load or build"):
        loader.load({"prices.csv": TWO})


def test_a_table_of_an_earlier_release_gains_the_new_columns(loader):
    loader.load({"prices.csv": TWO})
    loader.connection.execute("alter table moex_raw.prices drop point_value")
    loader.load({"prices.csv": "trade_date,instrument_id,point_value\n2024-02-15,SBER,2\n"})
    assert loader.rows("prices", "close_price point_value") == ["160,", "290,2"]


def test_no_superuser_is_needed(loader):
    loader.connection.execute("create role clerk login password 'test'")
    loader.connection.execute("create database clerks owner clerk")
    url = make_conninfo(loader.database.url, user="clerk", password="test", dbname="clerks")
    try:
        load_paths(Database(url, "tests"), [loader.write("prices.csv", TWO)])
        changed = loader.write("prices.csv", TWO.replace("291", "292"))
        assert load_paths(Database(url, "tests"), [changed]).outcomes[0].changed == 1
    finally:
        loader.connection.execute("drop database clerks with (force)")
        loader.connection.execute("drop role clerk")


def test_the_commands_fill_a_template_and_refuse_without_a_traceback(loader, warehouse):
    header = warehouse.run("template", "boards").stdout
    assert header == "board_id,trading_mode,currency\n"
    refused = warehouse.run("load", loader.write("boards.csv", header + "A,\x1b[2J,"), check=False)
    assert refused.returncode == 1
    assert refused.stderr.splitlines()[-2] == "Error: Nothing was loaded. 1 problem:"
    assert "line 2, column trading_mode, value '\\x1b[2J'" in refused.stderr
    loaded = warehouse.run(
        "load", loader.write("mine.csv", header + "A,repo,"), "--table", "boards"
    )
    assert loaded.stdout.splitlines()[-2].split()[-5:] == ["boards", "1", "1", "0", "0"]
    assert "`moex-marts undo " in loaded.stdout


def test_a_writer_that_has_ended_never_blocks_the_next(loader):
    held = "select count(*) from pg_locks where locktype = 'advisory'"
    for _ in range(100):
        with loader.database.as_only_writer():
            pass
        assert loader.query(held) == [(0,)]
