"""A chart of `dashboards.yml` in Superset's terms: its settings, and the query that they make."""

from typing import Any

Config = dict[str, Any]

VIZ_TYPES = {
    "table": "table",
    "lines": "echarts_timeseries_line",
    "bars": "echarts_timeseries_bar",
    "stacked_bars": "echarts_timeseries_bar",
}
DAY_FORMAT = "%d.%m.%Y"
MOST_TABLE_ROWS = 10_000
MOST_POINTS = 50_000
# A cell that begins with it is red.
ALARM = "\N{WARNING SIGN}"


def settings_and_query(chart: Config) -> tuple[Config, Config]:
    """The browser makes its own query from the settings. Superset's API and alerts use this one."""
    settings, query = _table(chart) if chart["kind"] == "table" else _plot(chart)
    return {"viz_type": VIZ_TYPES[chart["kind"]], "adhoc_filters": [], **settings}, query


def _table(chart: Config) -> tuple[Config, Config]:
    columns = list(chart["columns"])
    settings = {
        "query_mode": "raw",
        "all_columns": columns,
        "order_by_cols": ['["place", true]'],
        "row_limit": MOST_TABLE_ROWS,
        "table_timestamp_format": DAY_FORMAT,
        # Left alone, 1,083,240.29 would be shown as 1.08M.
        "column_config": {
            name: {"d3NumberFormat": column["format"], "d3SmallNumberFormat": column["format"]}
            for name, column in chart["columns"].items()
            if "format" in column
        },
        "conditional_formatting": [
            {
                "column": name,
                "operator": "begins with",
                "targetValue": ALARM,
                "colorScheme": "#f5a9a2",
                "useGradient": False,
            }
            for name, column in chart["columns"].items()
            if column.get("has_alarms")
        ],
        "show_cell_bars": False,
        "color_pn": False,
        # An account's id is text, whatever it looks like.
        "allow_render_html": False,
    }
    return settings, {
        "columns": columns,
        "orderby": [["place", True]],
        "row_limit": MOST_TABLE_ROWS,
    }


def _plot(chart: Config) -> tuple[Config, Config]:
    series, y = chart.get("series", []), chart["y"]
    # Each point is one row, so MAX only picks it.
    metric = {
        "expressionType": "SIMPLE",
        "aggregate": "MAX",
        "column": {"column_name": y["column"]},
        "hasCustomLabel": True,
        "label": y["label"],
    }
    settings = {
        "x_axis": chart["x"],
        # A grain would make each day a midnight in Moscow, which is drawn as the day before.
        "time_grain_sqla": None,
        "metrics": [metric],
        "groupby": series,
        "row_limit": MOST_POINTS,
        "stack": "Stack" if chart["kind"] == "stacked_bars" else None,
        # Keeps the days on which every series is null, which then break the lines.
        "show_empty_columns": True,
        "truncate_metric": True,
        "show_legend": bool(series),
        "rich_tooltip": True,
        "showTooltipTotal": False,
        "x_axis_time_format": DAY_FORMAT,
        "tooltipTimeFormat": DAY_FORMAT,
        "y_axis_format": y["format"],
        "echart_options": "{yAxis: {minInterval: 1}}" if y.get("is_whole") else "{}",
    }
    return settings, {
        "columns": [chart["x"], *series],
        "metrics": [metric],
        "row_limit": MOST_POINTS,
    }
