"""Patches to the command's own dbt process. They save time, and no result depends on them."""

from pathlib import Path

from moex_marts.dbt_tuning.start_up import start_quickly


def tune_dbt(cache_folder: Path) -> None:
    start_quickly(cache_folder)
    # These import dbt, which must come after that.
    import dbt.cli.main  # noqa: F401

    from moex_marts.dbt_tuning import connections, macros, order, overhead, parsing

    overhead.reduce_overhead(cache_folder)
    macros.offer_macros_quickly()
    connections.keep_connections()
    parsing.keep_parse_across_rules()
    parsing.write_manifest_once()
    order.start_slowest_chain_first()
