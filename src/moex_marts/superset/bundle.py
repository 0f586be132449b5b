"""The bundle: a zip of YAML files for the connections, data sets, charts and dashboards."""

import json
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from urllib.parse import quote
from uuid import UUID, uuid5

import yaml
from psycopg import errors

from moex_marts.database import Connection
from moex_marts.dbt_project.catalog import marts
from moex_marts.errors import UserError
from moex_marts.output.whole_file import replacing
from moex_marts.reporting.language import Language
from moex_marts.superset import layout
from moex_marts.superset.charts import Config, settings_and_query
from moex_marts.superset.dashboards import read_dashboards

# Each has its own connection, so that the public dashboard's user cannot read a client's row.
AUDIENCES = {"public": "moex_marts", "private": "moex_private"}
# Superset asks for the password at import when it finds this in its place.
MASKED_PASSWORD = "X" * 10
NAMESPACE = UUID("6d6f6578-2d6d-4172-b473-5f7375706572")
VERSION = "1.0.0"
CANNOT_RUN = (
    errors.UndefinedTable,
    errors.UndefinedColumn,
    errors.UndefinedFunction,
    errors.InsufficientPrivilege,
)


@dataclass(frozen=True)
class Target:
    """How Superset reaches the marts."""

    # host:port
    address: str
    database: str
    # The user of each audience that is wanted.
    users: dict[str, str]
    is_synthetic: bool = False

    def uuid(self, *names: str) -> str:
        """The same in every bundle of this database, so that a second import adds no copies."""
        return str(uuid5(NAMESPACE, "/".join([self.address, self.database, *names])))


def write_bundle(
    connection: Connection,
    path: Path,
    target: Target,
    language: Language,
    say: Callable[[str], None],
) -> None:
    files: dict[str, Config] = {}
    chart_ids = count(1)
    for name, dashboard in read_dashboards(language).items():
        if dashboard["audience"] in target.users:
            part = _Part(connection, target, dashboard["audience"], language, chart_ids)
            files |= part.files(name, dashboard, say)
    if not files:
        raise UserError("No mart is built, so there is nothing to chart. Run `moex-marts build`.")
    files["metadata"] = {"type": "Dashboard"}
    with replacing(path) as unfinished, zipfile.ZipFile(unfinished, "w") as bundle:
        for name, config in files.items():
            text = yaml.safe_dump(config | {"version": VERSION}, allow_unicode=True)
            bundle.writestr(f"moex-marts/{name}.yaml", text, zipfile.ZIP_DEFLATED)


@dataclass(frozen=True)
class _Part:
    """One dashboard's files, with those of its audience."""

    connection: Connection
    target: Target
    audience: str
    language: Language
    chart_ids: Iterator[int]

    def files(
        self, name: str, dashboard: Config, say: Callable[[str], None]
    ) -> Iterator[tuple[str, Config]]:
        rows = [self._runnable(row, say) for row in dashboard["rows"]]
        if not any(rows):
            return
        rows = [row for row in (self._runnable([dashboard["state"]], say), *rows) if row]
        charts = [chart for row in rows for chart in row]
        for chart in charts:
            yield f"datasets/{self.audience}/chart_{chart['name']}", self._rows(chart)
            yield f"charts/{chart['name']}", self._chart(chart)
        yield f"databases/{self.audience}", self._database()
        yield from self._marts()
        yield f"dashboards/{name}", self._dashboard(name, dashboard, rows, charts)

    def _runnable(self, charts: list[Config], say: Callable[[str], None]) -> list[Config]:
        """Those whose SQL can be run here, each with its ids and the columns that it gives."""
        runnable = []
        for chart in charts:
            if not (found := self._columns(chart["sql"])):
                say(f"{chart['title']} is left out: its marts are not built, or not readable.")
                continue
            ids = {
                "id": next(self.chart_ids),
                "uuid": self._uuid("chart", chart["name"]),
                "dataset_uuid": self._uuid("dataset", chart["name"]),
            }
            runnable.append(chart | ids | {"found": found})
        return runnable

    def _mart_uuid(self, name: str) -> str:
        return self.target.uuid("mart", name)

    def _uuid(self, *names: str) -> str:
        """For what has wording: both languages can stand in one Superset."""
        return self.target.uuid(self.language.code, *names)

    def _columns(self, query: str) -> list[Config]:
        """A query's columns as a data set lists them, or none if it cannot be run here."""
        try:
            found = self.connection.execute(
                f"select * from ({query}) as probed limit 0"
            ).description
        except CANNOT_RUN:
            return []
        types = {"int4": "integer", "int8": "bigint", "bool": "boolean"}
        return [
            {
                "column_name": column.name,
                "type": types.get(column.type_display, column.type_display).upper(),
                "is_dttm": column.type_display.startswith(("date", "timestamp")),
                "groupby": True,
                "filterable": True,
            }
            for column in found or []
        ]

    def _database(self) -> Config:
        user, name = (
            quote(text, safe="")
            for text in (self.target.users[self.audience], self.target.database)
        )
        uri = f"postgresql+psycopg2://{user}:{MASKED_PASSWORD}@{self.target.address}/{name}"
        options = self.connection.info.get_parameters()
        return {
            "database_name": f"{self.target.database} at {self.target.address}, {self.audience}",
            "sqlalchemy_uri": uri
            + (f"?sslmode={options['sslmode']}" if "sslmode" in options else ""),
            "uuid": self.target.uuid(self.audience),
            # No cache: a risk officer must not see the figures of the build before.
            "cache_timeout": -1,
            "expose_in_sqllab": True,
            "allow_dml": False,
            "allow_csv_upload": False,
            "extra": {},
        }

    def _dataset(self, name: str, uuid: str, description: str, columns: list[Config]) -> Config:
        return {
            "table_name": name,
            "schema": AUDIENCES[self.audience],
            "description": description,
            "uuid": uuid,
            "database_uuid": self.target.uuid(self.audience),
            "main_dttm_col": next((c["column_name"] for c in columns if c["is_dttm"]), None),
            "columns": columns,
            "metrics": [{"metric_name": "count", "expression": "count(*)"}],
        }

    def _marts(self) -> Iterator[tuple[str, Config]]:
        """A data set for each mart, for users' own charts."""
        for mart in marts().values():
            if mart.schema != AUDIENCES[self.audience]:
                continue
            if columns := self._columns(f"select * from {mart.identifier.as_string()}"):
                for column in columns:
                    if described := mart.columns.get(column["column_name"]):
                        column["description"] = described.description
                uuid = self._mart_uuid(mart.name)
                dataset = self._dataset(mart.name, uuid, mart.description, columns)
                yield f"datasets/{self.audience}/{mart.name}", dataset

    def _rows(self, chart: Config) -> Config:
        columns = chart["found"]
        for column in columns:
            if labelled := chart.get("columns", {}).get(column["column_name"]):
                column["verbose_name"] = labelled["label"]
        name = f"chart_{chart['name']}_{self.language.code}"
        dataset = self._dataset(name, chart["dataset_uuid"], chart["text"], columns)
        return dataset | {"sql": chart["sql"]}

    def _chart(self, chart: Config) -> Config:
        settings, query = settings_and_query(chart)
        # The import fills the data set's id in.
        context = {"datasource": {}, "queries": [query], "form_data": settings}
        return {
            "slice_name": chart["title"],
            "description": chart["text"],
            "viz_type": settings["viz_type"],
            "params": settings,
            "query_context": json.dumps(context),
            "uuid": chart["uuid"],
            "dataset_uuid": chart["dataset_uuid"],
        }

    def _dashboard(
        self, name: str, dashboard: Config, rows: list[list[Config]], charts: list[Config]
    ) -> Config:
        title = dashboard["title"]
        if self.target.is_synthetic:
            title = self.language.words("%s (synthetic data)", title)
        return {
            "dashboard_title": title,
            "uuid": self._uuid("dashboard", name),
            # A draft is listed only for its owners and administrators.
            "published": self.audience == "public",
            "position": layout.position(title, dashboard.get("text"), rows),
            "metadata": layout.metadata(dashboard, charts, self._mart_uuid),
        }
