"""`moex-marts spark export`, and what the commands say when they cannot run. No JVM is started."""

from datetime import datetime
from decimal import Decimal

import pyarrow.parquet
import pytest

pytestmark = pytest.mark.short

LONGEST = Decimal("1234567890123456789012345678.0123456789")
TRADE = {
    "instrument_id": "VTBR",
    "side": "buy",
    "client_id": "NA",
    "board_id": "TQBR",
    "traded_at": "2024-07-11 10:00:00.000001",
    "quantity": 1,
    "price": "0.023295",
}


@pytest.fixture
def export(warehouse, tmp_path):
    warehouse.reset()
    warehouse.load(
        trades=[TRADE | {"trade_id": day, "trade_date": f"2024-07-{day}"} for day in (11, 12, 15)]
    )
    return lambda **options: warehouse.run("spark", "export", tmp_path, **options)


def written(folder):
    return {path.parent.name: path.stat().st_mtime_ns for path in folder.rglob("*.parquet")}


def test_values_survive(warehouse, export, tmp_path):
    text = 'Иван "\\N",\nnull'
    warehouse.query(
        "update moex_raw.trades set quantity = %s, client_id = %s, board_id = '' "
        "where trade_id = 11",
        [LONGEST, text],
    )
    export()
    first, second, _ = pyarrow.parquet.read_table(tmp_path / "trades").to_pylist()
    stored = warehouse.query("select _loaded_at from moex_raw.trades where trade_id = 11")

    assert (first["quantity"], first["price"]) == (LONGEST, Decimal("0.023295"))
    assert (first["client_id"], first["board_id"], second["client_id"]) == (text, "", "NA")
    assert first["traded_at"] == datetime(2024, 7, 11, 10, 0, 0, 1)
    assert first["is_cancelled"] is None
    assert first["_loaded_at"] == stored[0]["_loaded_at"]


def test_only_changed_days_are_written_again(warehouse, export, tmp_path):
    export()
    before = written(tmp_path / "trades")
    warehouse.query("update moex_raw.trades set price = 1 where trade_id = 12")
    warehouse.query("delete from moex_raw.trades where trade_id = 15")
    export()
    after = written(tmp_path / "trades")

    assert after.keys() == {"trade_date=2024-07-11", "trade_date=2024-07-12"}
    assert [day for day in after if after[day] != before[day]] == ["trade_date=2024-07-12"]

    warehouse.query("delete from moex_raw.trades")
    export()
    emptied = pyarrow.parquet.read_table(tmp_path / "trades")
    assert emptied.num_rows == 0 and "trade_date" in emptied.column_names


def test_a_value_that_would_be_rounded_is_refused(warehouse, export):
    warehouse.query("update moex_raw.trades set price = 0.00000000001 where trade_id = 12")
    result = export(check=False)
    assert result.returncode == 1 and "trades trade_date=2024-07-12 has a value" in result.stderr


def test_somebody_elses_files_are_left_alone(export, tmp_path):
    theirs = tmp_path / "trades" / "data.parquet"
    theirs.parent.mkdir()
    theirs.write_text("theirs")
    assert "no export wrote" in export(check=False).stderr
    assert theirs.read_text() == "theirs"


def test_missing_java_is_named(warehouse, tmp_path):
    result = warehouse.run("spark", "build", check=False, env={"JAVA_HOME": str(tmp_path)})
    assert result.returncode == 1 and "Java was not found in JAVA_HOME" in result.stderr
