"""Runs the queries of an explanation, and cuts those that are long or slow."""

from dataclasses import dataclass, field
from typing import Any

from psycopg import errors
from psycopg.rows import dict_row

from moex_marts.database import Connection

Row = dict[str, Any]

USUAL_ROWS = 20
USUAL_MILLISECONDS = 1000
INDIRECT_ROWS = 4
INDIRECT_MILLISECONDS = 200
# Once a list has been given up the tables are large, and the other long ones would be too.
HURRIED_MILLISECONDS = 40


@dataclass(frozen=True)
class Part:
    title: str
    note: str
    query: str
    rows: list[Row] = field(default_factory=list)
    # There are more rows than these, or there was no time to look.
    is_cut: bool = False
    # Its rows can move the figure, though most of them do not.
    is_indirect: bool = False


class Lister:
    """With `most_rows`, the user has asked for a list and will wait for it."""

    def __init__(self, connection: Connection, most_rows: int | None) -> None:
        self.connection = connection
        self._most_rows = most_rows
        self._indirect_timeout = INDIRECT_MILLISECONDS

    def part(self, title: str, note: str, query: str, *, is_indirect: bool = False) -> Part:
        most_rows = self._most_rows or (INDIRECT_ROWS if is_indirect else USUAL_ROWS)
        usual_timeout = self._indirect_timeout if is_indirect else USUAL_MILLISECONDS
        timeout = 0 if self._most_rows else usual_timeout
        try:
            # Rolling the savepoint back ends the time limit too.
            with self.connection.transaction(force_rollback=True):
                self.connection.execute(f"set local statement_timeout = {timeout}")
                rows = self.all_rows(f"{query}\nlimit {most_rows + 1}")
        except errors.QueryCanceled:
            self._indirect_timeout = HURRIED_MILLISECONDS
            return Part(title, note, query, [], True, is_indirect)
        return Part(title, note, query, rows[:most_rows], len(rows) > most_rows, is_indirect)

    def all_rows(self, query: str) -> list[Row]:
        with self.connection.cursor(row_factory=dict_row) as cursor:
            return cursor.execute(query.encode()).fetchall()
