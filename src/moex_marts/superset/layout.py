"""Where a dashboard's charts stand, and its product filter, in Superset's terms."""

from moex_marts.superset.charts import Config

GRID_COLUMNS = 12
DEFAULT_HEIGHT = 54
NOTE_HEIGHT = 7


def position(title: str, note: str | None, rows: list[list[Config]]) -> Config:
    """Superset's tree of boxes. A row's charts share its width, and each has its note under it."""
    boxes: Config = {
        "DASHBOARD_VERSION_KEY": "v2",
        "HEADER_ID": {"id": "HEADER_ID", "type": "HEADER", "meta": {"text": title}},
    }

    def add(kind: str, name: str, parents: list[str], meta: Config) -> list[str]:
        boxes[name] = {"id": name, "type": kind, "parents": parents, "children": [], "meta": meta}
        if parents:
            boxes[parents[-1]]["children"].append(name)
        return [*parents, name]

    grid = add("GRID", "GRID_ID", add("ROOT", "ROOT_ID", [], {}), {})

    def add_row() -> list[str]:
        return add("ROW", f"ROW-{len(boxes)}", grid, {"background": "BACKGROUND_TRANSPARENT"})

    def add_notes(texts: list[str]) -> None:
        row = add_row()
        for text in texts:
            meta = {"code": text, "width": GRID_COLUMNS // len(texts), "height": NOTE_HEIGHT}
            add("MARKDOWN", f"MARKDOWN-{len(boxes)}", row, meta)

    for charts in rows:
        row = add_row()
        for chart in charts:
            meta = {
                "chartId": chart["id"],
                "uuid": chart["uuid"],
                "sliceName": chart["title"],
                "width": GRID_COLUMNS // len(charts),
                "height": chart.get("height", DEFAULT_HEIGHT),
            }
            add("CHART", f"CHART-{chart['name']}", row, meta)
        add_notes([chart["text"] for chart in charts])
    if note:
        add_notes([note])
    return boxes


def metadata(dashboard: Config, charts: list[Config]) -> Config:
    by_product = [chart for chart in charts if "product" in chart.get("series", [])]
    filters = [_product_filter(dashboard, charts, by_product)] if by_product else []
    return {
        "native_filter_configuration": filters,
        "filter_bar_orientation": "HORIZONTAL",
        "cross_filters_enabled": False,
        "label_colors": dashboard.get("colours", {}).get("values", {}),
    }


def _product_filter(dashboard: Config, charts: list[Config], by_product: list[Config]) -> Config:
    """One product at a time: their units differ, so they cannot share an axis."""
    return {
        "id": "NATIVE_FILTER-product",
        "type": "NATIVE_FILTER",
        "name": dashboard["product_filter"]["label"],
        "filterType": "filter_select",
        "targets": [{"datasetUuid": by_product[-1]["dataset_uuid"], "column": {"name": "product"}}],
        "controlValues": {
            "multiSelect": False,
            "enableEmptyFilter": True,
            "defaultToFirstItem": True,
        },
        "requiredFirst": True,
        "defaultDataMask": {"extraFormData": {}, "filterState": {}},
        "cascadeParentIds": [],
        "scope": {
            "rootPath": ["ROOT_ID"],
            "excluded": [chart["id"] for chart in charts if chart not in by_product],
        },
    }
