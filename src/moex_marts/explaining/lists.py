"""Runs the queries of an explanation, and cuts those that are long or slow."""

from dataclasses import dataclass, field
from typing import Any

from psycopg import errors
from psycopg.rows import dict_row

from moex_marts.database import Connection

Row = dict[str, Any]

USUAL_ROWS = 20
USUAL_MILLISECONDS = 1000
# An indirect list gets this part of the usual rows and time.
INDIRECT_SHARE = 5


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

    def part(self, title: str, note: str, query: str, *, is_indirect: bool = False) -> Part:
        share = INDIRECT_SHARE if is_indirect else 1
        most_rows = self._most_rows or USUAL_ROWS // share
        timeout = 0 if self._most_rows else USUAL_MILLISECONDS // share
        try:
            # Rolling the savepoint back ends the time limit too.
            with self.connection.transaction(force_rollback=True):
                self.connection.execute(f"set local statement_timeout = {timeout}")
                rows = self.all_rows(f"{query}\nlimit {most_rows + 1}")
        except errors.QueryCanceled:
            return Part(title, note, query, [], True, is_indirect)
        return Part(title, note, query, rows[:most_rows], len(rows) > most_rows, is_indirect)

    def all_rows(self, query: str) -> list[Row]:
        with self.connection.cursor(row_factory=dict_row) as cursor:
            return cursor.execute(query.encode()).fetchall()
