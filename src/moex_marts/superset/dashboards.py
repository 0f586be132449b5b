"""Reads `dashboards.yml`, and adds what every dashboard has."""

from pathlib import Path

from psycopg import sql

from moex_marts.reporting.language import Language, read_translated
from moex_marts.reporting.notices import notices_query
from moex_marts.superset.charts import ALARM, Config

DASHBOARDS = Path(__file__).with_name("dashboards.yml")
# The notices, or one line to say that there are none.
STATE = """\
with notices as ({notices})
select row_number() over (order by place, input_table) as place, {alarm} || notice as notice
from notices
union all
select 1, concat_ws(
    ' ', {is_well},
    replace({built}, '%s', to_char(built_at at time zone 'Europe/Moscow', 'DD.MM.YYYY HH24:MI'))
)
from moex_marts.build_status()
where not exists (select from notices)"""


def read_dashboards(language: Language) -> dict[str, Config]:
    """Each dashboard by its name. Every chart in its `rows` has its whole SQL."""
    dashboards = read_translated(DASHBOARDS, language.words)
    for name, dashboard in dashboards.items():
        rows = [
            [
                panel | {"sql": dashboard.get("steps", "") + panel["sql"]}
                for chart in row
                for panel in _panels(chart)
            ]
            for row in dashboard["rows"]
        ]
        dashboard["rows"] = rows
        dashboard["state"] = _state(name, dashboard["boards"], language)
    return dashboards


def _panels(chart: Config) -> list[Config]:
    return [
        chart
        | {
            "name": f"{chart['name']}_{value.lower()}",
            "title": f"{value}: {chart['title']}",
            "sql": f"select * from (\n{chart['sql']}) as panels where {column} = '{value}'",
        }
        for column, values in chart.get("panels", {}).items()
        for value in values
    ] or [chart]


def _state(name: str, boards: list[str], language: Language) -> Config:
    _ = language.words
    query = sql.SQL(STATE).format(
        notices=sql.SQL(notices_query(boards, language)),
        alarm=f"{ALARM} ",
        is_well=_("No build has failed, and no input is behind the others."),
        built=_("Built on %s, Moscow time."),
    )
    return {
        "name": f"{name}_state",
        "kind": "table",
        "title": _("State of the data"),
        "text": "",
        "height": 22,
        "sql": query.as_string(),
        "columns": {"notice": {"label": _("Now"), "has_alarms": True}},
    }
