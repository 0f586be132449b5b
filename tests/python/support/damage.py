"""What happens to the built tables between two builds. Each takes a warehouse and its world."""

LARGE_TABLES = [
    "moex_marts.peoples_portfolio_daily",
    "moex_private.fifo_matches",
    "moex_private.margin_portfolios",
    "moex_private.net_volume_clients",
    "moex_private.pnl_daily",
    "moex_work.int_moex__prices",
    "moex_work.int_pnl__trades",
]


def any_table(warehouse, world):
    """A model's table, other than the one whose rows are a memory of earlier builds."""
    tables = warehouse.query("""
        select tgrelid::regclass::text as name from pg_trigger
        where tgname = 'moex_seal' and tgrelid::regclass::text !~ 'used_inputs'
        order by 1
    """)
    return world.draw.choice(tables)["name"]


def large_table(warehouse, world):
    tables = warehouse.query(
        "select oid::regclass::text as name from pg_class "
        "where relkind = 'r' and oid::regclass::text = any(%s) order by 1",
        [LARGE_TABLES],
    )
    return world.draw.choice(tables)["name"]


def truncated_table(warehouse, world):
    warehouse.query(f"truncate {large_table(warehouse, world)}, {any_table(warehouse, world)}")


def deleted_and_doubled_rows(warehouse, world):
    """The count of rows stays the same."""
    table = large_table(warehouse, world)
    warehouse.query(f"""
        delete from {table} where ctid = (select min(ctid) from {table});
        insert into {table} select * from {table} limit 1
    """)


def dropped_table(warehouse, world):
    warehouse.query(f"drop table {any_table(warehouse, world)} cascade")


def dropped_column(warehouse, world):
    warehouse.query("alter table moex_private.pnl_daily drop column realized_pnl cascade")


def table_replaced_by_a_part(warehouse, world):
    table = large_table(warehouse, world)
    warehouse.query(f"""
        create temporary table part as select * from {table} limit 3;
        drop table {table} cascade;
        create table {table} as table part
    """)


def table_replaced_by_a_view(warehouse, world):
    """As `dbt clone` leaves it. A write through this view fails its check."""
    table = large_table(warehouse, world)
    original = f"moex_work.original_{next(world.ids)}"
    warehouse.query(f"""
        create table {original} as select * from {table} limit 3;
        alter table {original} add check (false) not valid;
        drop table {table} cascade;
        create view {table} as table {original}
    """)


def edit_with_triggers_off(warehouse, world):
    """As a restore of data alone makes."""
    table = large_table(warehouse, world)
    warehouse.query(f"alter table {table} disable trigger user")
    warehouse.query(f"delete from {table}")
    warehouse.query(f"alter table {table} enable always trigger moex_seal")


def lost_state(warehouse, world):
    name = any_table(warehouse, world).split(".")[1]
    warehouse.query("delete from moex_work.build_state where model = %s", [name])


def dropped_working_schema(warehouse, world):
    warehouse.query("drop schema moex_work cascade")


DAMAGE = [
    truncated_table,
    deleted_and_doubled_rows,
    dropped_table,
    dropped_column,
    table_replaced_by_a_part,
    table_replaced_by_a_view,
    edit_with_triggers_off,
    lost_state,
    dropped_working_schema,
]
