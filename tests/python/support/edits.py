"""Edits of any row of any dated input, and the undoing of things. Like those in `changes`."""

from contextlib import suppress

import psycopg

from moex_marts.dbt_project.input_contract import input_tables
from support import changes, income
from support.changes import late_day, stored
from support.world import CLIENTS

SCALABLE = ["quantity", "close_price", "order_count", "rate", "turnover_from", "amount"]
# Without these an input is wrong, and the build stops.
NEEDED = {"trading_days", "corporate_actions"}


def edit_any_row(warehouse, world, statement, needs):
    """Runs `statement` on a random {row} of a random {table} that has a {column} of `needs`."""
    tables = [
        (table, column)
        for table in input_tables().values()
        if table.date_column and table.name not in NEEDED
        for column in needs(table)
        if column in table.columns
    ]
    for table, column in world.draw.sample(tables, len(tables)):
        name = f"moex_raw.{table.name}"
        if rows := warehouse.query(f"select ctid from {name} order by {', '.join(table.key)}"):
            row = f"ctid = '{world.draw.choice(rows)['ctid']}'"
            with suppress(psycopg.errors.UniqueViolation):
                warehouse.query(
                    statement.format(table=name, name=table.name, column=column, row=row)
                )
                return


def deleted_row(warehouse, world):
    statement = "delete from {table} where {row}"
    edit_any_row(warehouse, world, statement, lambda table: [table.date_column])


def scaled_row(warehouse, world):
    statement = "update {table} set {column} = {column} * 3 where {row}"
    edit_any_row(warehouse, world, statement, lambda table: SCALABLE)


def row_of_another_account(warehouse, world):
    statement = f"update {{table}} set client_id = '{world.draw.choice(CLIENTS)}' where {{row}}"
    edit_any_row(warehouse, world, statement, lambda table: ["client_id"])


def row_of_another_day(warehouse, world):
    statement = f"update {{table}} set {{column}} = '{late_day(world)}' where {{row}}"
    edit_any_row(warehouse, world, statement, lambda table: [table.date_column])


def edited_copy_of_a_row(warehouse, world):
    """It comes back with the load time of the original."""
    statement = """
        create temporary table edited as select * from {table} where {row};
        update edited set {column} = {column} * 3;
        delete from {table} where {row};
        insert into {table} select * from edited
    """
    edit_any_row(warehouse, world, statement, lambda table: SCALABLE)


def edited_copy_of_a_table(warehouse, world):
    """The copy has no triggers."""
    statement = """
        create table moex_raw.edited (like {table} including all);
        insert into moex_raw.edited select * from {table} where not {row};
        create temporary table edited as select * from {table} where {row};
        update edited set {column} = {column} * 3;
        insert into moex_raw.edited select * from edited;
        drop table {table} cascade;
        alter table moex_raw.edited rename to {name}
    """
    edit_any_row(warehouse, world, statement, lambda table: SCALABLE)


def edit_behind_the_triggers(warehouse, world):
    statement = """
        alter table {table} disable trigger user;
        update {table} set {column} = {column} * 3 where {row};
        alter table {table} enable trigger user
    """
    edit_any_row(warehouse, world, statement, lambda table: SCALABLE)


def changed_coefficient(warehouse, world):
    value = world.draw.choice(["null", "1.2", "1.5"])
    statement = f"update {{table}} set {{column}} = {value} where {{row}}"
    edit_any_row(warehouse, world, statement, lambda table: ["coefficient"])


def changed_indexing(warehouse, world):
    bond = stored(
        warehouse, world, "instruments", "instrument_id in ('BOND', 'AMORT') or is_face_indexed"
    )
    warehouse.load(instruments=[bond | {"is_face_indexed": not bond["is_face_indexed"]}])


def load_taken_back(warehouse, world):
    """A build takes it in first."""
    loads = [
        *(changes.late_trades, changes.corrected_trade, changes.changed_prices, changes.late_split),
        *(changes.late_rename, changes.merged_persons, changes.changed_balance, income.late_income),
    ]
    world.draw.choice(loads)(warehouse, world)
    warehouse.build("--no-tests", variables=world.variables)
    warehouse.run("undo")


def trade_in_another_share(warehouse, world):
    trade = stored(warehouse, world, "trades", "instrument_id = 'SBER'")
    query = "update moex_raw.trades set instrument_id = 'GAZP' where trade_id = %s"
    warehouse.query(query, [trade["trade_id"]])


def deleted_snapshot(warehouse, world):
    balance = stored(warehouse, world, "balances")
    for table in ("balances", "obligations"):
        query = f"delete from moex_raw.{table} where as_of_date = %s and client_id = %s"
        warehouse.query(query, [balance["as_of_date"], balance["client_id"]])


def separated_account(warehouse, world):
    query = "update moex_raw.clients set golden_id = %s where client_id = %s"
    warehouse.query(query, world.draw.sample(CLIENTS, 2))


def changed_client(warehouse, world):
    change = world.draw.choice(
        [
            "tariff_id = null",
            "member_id = 'M1'",
            "risk_category = 'kpur'",
            "client_type = 'legal_entity'",
            "service_started_on = null",
        ]
    )
    query = f"update moex_raw.clients set {change} where client_id = %s"
    warehouse.query(query, [world.draw.choice(CLIENTS)])


def changed_instrument(warehouse, world):
    change = world.draw.choice(["lot_size = 100", "quote_units = 10", "renamed_to = null"])
    name = world.draw.choice(["SBER", "GAZP", "OLD", "USD000UTSTOM"])
    if name == "OLD" and change.startswith("quote_units"):
        name = "GAZP"  # A renamed instrument must be quoted as its successor is.
    warehouse.query(f"update moex_raw.instruments set {change} where instrument_id = %s", [name])


def pair_of_another_currency(warehouse, world):
    """What was held or ordered through the pair moves from one asset to another."""
    balance = stored(warehouse, world, "balances", f"as_of_date < '{world.days[-2]}'")
    warehouse.load(balances=[balance | {"asset_id": "USD000000TOD", "quantity": 1000}])
    warehouse.build("--no-tests", variables=world.variables)
    warehouse.query("""
        update moex_raw.instruments
        set underlying_id = case underlying_id when 'USD' then 'JPY' else 'USD' end
        where instrument_id = 'USD000000TOD'
    """)


def client_come_and_gone(warehouse, world):
    """The first build has not yet listed the account, and the second lists it no more."""
    name = f"N{next(world.ids)}"
    trades = [world.trade(late_day(world), name, "SBER") for _ in range(2)]
    warehouse.load(clients=[world.client(name)], trades=trades)
    warehouse.build("--no-tests", variables=world.variables)
    for table in ("trades", "clients"):
        warehouse.query(f"delete from moex_raw.{table} where client_id = %s", [name])


def withdrawn_split(warehouse, world):
    name = world.draw.choice(["OLD", "NEW", "TINY", "GAZP"])
    warehouse.query("delete from moex_raw.splits where instrument_id = %s", [name])


def bad_trade_withdrawn(warehouse, world):
    """The build between them stops, having got as far as the checks."""
    trade = world.trade(late_day(world), "NOBODY", "SBER") | {"is_cancelled": False}
    warehouse.load(trades=[trade])
    assert warehouse.build("--no-tests", variables=world.variables, check=False).returncode
    warehouse.query("delete from moex_raw.trades where client_id = 'NOBODY'")


EDITS = [
    *[deleted_row, scaled_row, row_of_another_account, row_of_another_day] * 3,
    *[edited_copy_of_a_row, load_taken_back] * 2,
    edited_copy_of_a_table,
    edit_behind_the_triggers,
    changed_coefficient,
    changed_indexing,
    trade_in_another_share,
    deleted_snapshot,
    separated_account,
    changed_client,
    changed_instrument,
    pair_of_another_currency,
    client_come_and_gone,
    withdrawn_split,
    bad_trade_withdrawn,
]
