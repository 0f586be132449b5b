"""Somebody else's server, with every default against us. Also when `build` may leave dbt alone."""

import json
from decimal import Decimal
from urllib.parse import quote

import psycopg
import pytest
from support import awkward
from support.warehouse import Warehouse

from moex_marts.building.need import can_skip
from moex_marts.database import Database
from moex_marts.errors import UserError
from moex_marts.server import sessions

PASSWORD = "p@ss/wörd %41"
CLIENT = "Ёж\\1"
SKIPPED = "No build is needed"
SETTINGS = {
    "array_nulls": "off",
    "bytea_output": "escape",
    "client_encoding": "WIN1251",
    "datestyle": "'German, DMY'",
    "default_transaction_isolation": "serializable",
    "extra_float_digits": "-10",
    "idle_in_transaction_session_timeout": "'2s'",
    "idle_session_timeout": "'2s'",
    "intervalstyle": "sql_standard",
    "lock_timeout": "1",
    "quote_all_identifiers": "on",
    "search_path": "moex_raw, moex_work, pg_temp",
    "standard_conforming_strings": "off",
    "timezone": "'Pacific/Kiritimati'",
    "transaction_timeout": "'2s'",
}


@pytest.fixture(scope="module")
def own(warehouse):
    """Its owner is no superuser. Its queries are an administrator's, who has none of SETTINGS."""
    warehouse.query("drop database if exists own")
    warehouse.query("drop role if exists plain")
    warehouse.query(f"create role plain login password '{PASSWORD}'")
    warehouse.query(
        "create database own owner plain template template0 "
        "encoding 'SQL_ASCII' locale 'C' locale_provider libc"
    )
    # This owner may not create a role.
    if not warehouse.query("select 1 from pg_roles where rolname = 'moex_private_reader'"):
        warehouse.query("create role moex_private_reader")
    for name, value in SETTINGS.items():
        warehouse.query(f"alter role plain set {name} = {value}")
    own = Warehouse(warehouse.home)
    own.libpq = warehouse.libpq | {"PGDATABASE": "own?client_encoding=UTF8"}
    address = "{PGHOST}:{PGPORT}".format(**warehouse.libpq)
    own.env["MOEX_MARTS_URL"] = f"postgresql://plain:{quote(PASSWORD, safe='')}@{address}/own"
    own.env["PGDATESTYLE"] = "SQL, DMY"
    return own


def test_it_builds_with_no_inputs(own):
    own.build("--no-tests")
    query = "select current_user, count(*) from moex_marts.net_volume_daily"
    assert own.run("sql", "--csv", query).stdout.split() == ["current_user,count", "plain,0"]
    assert SKIPPED in own.build("--no-tests").stdout
    assert not skips(own, tests=True)


def test_the_figures_are_right_and_the_readers_get_them(own):
    tables = json.loads(json.dumps(awkward.inputs()).replace('"007"', json.dumps(CLIENT)))
    own.load(**tables)
    assert "passed" in own.build().stdout

    query = "select trade_date, realized_pnl from moex_private.pnl_daily where realized_pnl > 0"
    profit = Decimal(123_456_789_012_345) * Decimal("1.01")
    assert own.run("sql", "--csv", query).stdout.split()[1:] == [f"2024-03-04,{profit}"]
    readable = "has_table_privilege('moex_private_reader', 'moex_private.pnl_daily', 'select')"
    assert own.query(f"select {readable} as granted") == [{"granted": True}]


def test_the_other_commands_work(own, tmp_path):
    status = json.loads(own.run("status", "--json").stdout)
    assert (status["needs_build"], status["last_data_day"]) == (False, "2024-03-06")
    key = ["as_of_date=2024-03-06", f"client_id={CLIENT}"]
    assert CLIENT in own.run("explain", "margin_portfolios", *key).stdout
    (tmp_path / "prices.csv").write_text("instrument_id,last_price\nSBER,99\n")
    book = own.run("margin", "book", tmp_path / "prices.csv", "--csv").stdout
    (row,) = [line.split(",") for line in book.splitlines() if CLIENT in line]
    assert f"{100 * 99 - 9500}.00" in row
    own.run("backup", tmp_path / "backup")
    # A user's own query keeps the role's search_path.
    assert own.run("sql", "--csv", "select count(*) from reviews").stdout.split() == ["count", "3"]


def test_a_read_only_session_is_named(own):
    env = {"PGOPTIONS": "-c default_transaction_read_only=on"}
    own.run("status", env=env)
    for command in (["build"], ["undo"], ["sql", "delete from reviews"]):
        refused = own.run(*command, env=env, check=False)
        assert refused.returncode == 1 and "default_transaction_read_only" in refused.stderr


def test_a_login_that_refuses_options_names_what_it_must_have(own, warehouse):
    """As behind a pooler."""

    def options_for(url):
        def log_in(options):
            if options:
                raise UserError("unsupported startup parameter: options")
            return psycopg.connect(url, autocommit=True, client_encoding="UTF8")

        return sessions.login_options(url, log_in)

    with pytest.raises(UserError, match="alter role current_user set datestyle = 'ISO'"):
        options_for(own.env["MOEX_MARTS_URL"])
    warehouse.query("alter database own set lock_timeout = '1s'")
    assert options_for(own.url) == ""


def skips(own, variables=None, *, tests=False, after="select"):
    """What `build` would decide after a statement, which is then taken back."""
    database = Database(own.env["MOEX_MARTS_URL"], "external")
    with (
        pytest.MonkeyPatch.context() as patch,
        database.connect() as connection,
        connection.transaction(force_rollback=True),
    ):
        patch.setenv("MOEX_MARTS_HOME", str(own.home))
        connection.execute("set transaction isolation level repeatable read")
        connection.execute(after)
        return can_skip(database, connection, variables or {}, tests=tests)


def test_a_build_with_nothing_to_do_says_so_and_runs_no_dbt(own):
    builds = own.query("table moex_work.build_log")
    own.query("vacuum analyze")
    printed = own.build().stdout
    assert printed.startswith(SKIPPED) and "2024-03-06" in printed
    assert own.query("table moex_work.build_log") == builds
    assert skips(own, {"margin_rules": 2014}, tests=True)
    assert not skips(own, {"margin_rules": 2019})


@pytest.mark.parametrize(
    "statement",
    [
        "update moex_raw.trades set price = 91 where trade_id = 1",
        "delete from moex_raw.reviews where review_id = 'MANY'",
        "insert into moex_raw.prices (trade_date, instrument_id) values ('2024-03-07', 'SBER')",
        "alter table moex_raw.trades rename to kept",
        "update moex_private.pnl_daily set realized_pnl = 0",
        "alter table moex_private.pnl_daily drop column currency cascade",
        "alter table moex_private.pnl_daily disable trigger moex_seal",
        "drop view moex_private.fifo_open_lots cascade",
        "drop table moex_private.restatements",
        "drop table moex_work.int_moex__input_days cascade",
        "drop function moex_marts.build_status",
        "delete from moex_work.moex_boards",
        "revoke select on moex_private.pnl_daily from moex_private_reader",
        "update moex_work.build_state set state = '{}' where model = 'pnl_daily'",
        "insert into moex_work.build_log (variables, project) values ('{}', 'killed')",
        "update moex_work.build_log set selection = 'pnl'",
        "update moex_work.build_log set project = 'an earlier release'",
    ],
)
def test_a_build_that_is_needed_is_not_skipped(own, statement):
    assert skips(own)
    assert not skips(own, after=statement)
