"""`sql`."""

import sys

import click
from psycopg import pq

from moex_marts.commands.options import demo_option
from moex_marts.database import open_database
from moex_marts.tables import format_table, print_csv


@click.command()
@click.argument("query")
@click.option("--csv", "as_csv", is_flag=True, help="Print a header and rows, and nothing else.")
@demo_option
def sql(query: str, as_csv: bool, demo: bool) -> None:
    """Run QUERY, or standard input if it is `-`. Of several statements, the last is printed."""
    text = sys.stdin.read() if query == "-" else query
    with open_database(demo=demo) as database, database.connect() as connection:
        cursor = connection.execute(text.encode())
        while cursor.nextset():
            pass
        if cursor.pgresult is None or cursor.pgresult.status != pq.ExecStatus.TUPLES_OK:
            click.echo(cursor.statusmessage, err=True)
            return
        header = [column.name for column in cursor.description or []]
        if as_csv:
            print_csv(header, cursor)
        else:
            click.echo(format_table(header, cursor.fetchall()))
