"""The marts and the other models, as the dbt project's YAML declares them."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from psycopg import sql

from moex_marts import paths
from moex_marts.dbt_project.files import read_yaml
from moex_marts.dbt_project.input_contract import input_table
from moex_marts.errors import no_such

# A model is a mart if it is in one of these folders of its family.
SCHEMAS = {"public": "moex_marts", "private": "moex_private"}
DATE_TYPES = ("date", "timestamptz")


@dataclass(frozen=True)
class MartColumn:
    name: str
    data_type: str
    description: str


@dataclass(frozen=True)
class Mart:
    schema: str
    name: str
    family: str
    description: str
    key: tuple[str, ...]
    columns: dict[str, MartColumn]

    @property
    def identifier(self) -> sql.Identifier:
        return sql.Identifier(self.schema, self.name)

    @property
    def date_column(self) -> str | None:
        """The date that a row is about: the key's, else that of a closing trade, else the first."""
        if "review_id" in self.key:
            # Part of a review's lots would pass for the whole.
            return None
        dates = [name for name, column in self.columns.items() if column.data_type in DATE_TYPES]
        return next((name for name in (*self.key, "closed_on", *dates) if name in dates), None)


@cache
def marts() -> dict[str, Mart]:
    return {
        path.stem: _mart(schema, path.parents[1].name, _entries("models")[path.stem])
        for folder, schema in SCHEMAS.items()
        for path in sorted(paths.project_dir().glob(f"models/*/{folder}/*.sql"))
    }


def column_types(name: str) -> dict[str, str]:
    """A model's or a seed's columns. A build holds each to what it declares."""
    if name.startswith("stg_moex__"):
        columns = input_table(name.removeprefix("stg_moex__")).columns.values()
        return {column.name: column.data_type for column in columns}
    if name in _entries("seeds"):
        return dict(_entries("seeds")[name]["config"]["column_types"])
    return {column["name"]: column["data_type"] for column in _entries("models")[name]["columns"]}


def seed_tables() -> list[str]:
    return sorted(seed["config"].get("alias", name) for name, seed in _entries("seeds").items())


@cache
def restatements() -> Mart:
    """It is read like a mart, but it is stored history and no model."""
    (source,) = read_yaml(paths.project_dir() / "models/quality/_restatements.yml")["sources"]
    return _mart(SCHEMAS["private"], "quality", source["tables"][0])


def find_mart(name: str | None) -> Mart:
    """A mart, or `restatements`, by its name, with or without the schema."""
    known = marts() | {restatements().name: restatements()}
    for mart in known.values():
        if name in (mart.name, f"{mart.schema}.{mart.name}"):
            return mart
    raise no_such("mart", name, known)


def one_line(text: str) -> str:
    return " ".join(text.split())


@cache
def _entries(kind: str) -> dict[str, Any]:
    """The YAML of the `models` or the `seeds`, by name."""
    files = (paths.project_dir() / kind).rglob("*.yml")
    return {entry["name"]: entry for path in files for entry in read_yaml(path).get(kind, [])}


def _mart(schema: str, family: str, entry: dict[str, Any]) -> Mart:
    keys = [
        test["unique_key"]["arguments"]["columns"]
        for test in entry.get("data_tests", [])
        if isinstance(test, dict) and "unique_key" in test
    ]
    columns = {
        each["name"]: MartColumn(
            each["name"], each.get("data_type", ""), one_line(each.get("description", ""))
        )
        for each in entry["columns"]
    }
    key = tuple(keys[0]) if keys else ()
    return Mart(schema, entry["name"], family, one_line(entry["description"]), key, columns)
