"""Checks that what daily builds have left is what a full refresh would make."""

import json


def target_dir(warehouse):
    return warehouse.home / "dbt" / "moex" / "target"


def stale_tables(warehouse):
    """The tables that differ from their compiled SQL, which is the SQL of a full build.

    If there are none then, parent by parent, every table equals a full refresh. Unlike running
    one, this leaves the state as it is, so errors cannot be wiped before they are seen.
    """
    results = json.loads((target_dir(warehouse) / "run_results.json").read_text())["results"]
    models = [each for each in results if each["unique_id"].startswith("model.")]
    assert len(models) > 50
    query = """
        with fresh as ({compiled_code}\n)
        (table fresh except all table {relation_name})
        union all (table {relation_name} except all table fresh) limit 1
    """
    with warehouse.connect() as connection:
        return [
            model["unique_id"]
            for model in models
            if ".stg_" not in model["unique_id"]
            and connection.execute(query.format(**model)).fetchall()
        ]


def outcomes(warehouse):
    """What the last build said of each model: BUILT, UNCHANGED, or FROM and a date."""
    results = json.loads((target_dir(warehouse) / "run_results.json").read_text())["results"]
    return {
        each["unique_id"].split(".")[2]: each["message"]
        for each in results
        if each["unique_id"].startswith("model.")
    }


def read_marts(warehouse, but=()):
    marts = warehouse.query("""
        select table_schema || '.' || table_name as name from information_schema.tables
        where table_schema in ('moex_marts', 'moex_private')
    """)
    return {
        mart["name"]: warehouse.query(f"select * from {mart['name']} as t order by t")
        for mart in marts
        if mart["name"] not in but
    }
