"""Patches to the command's own dbt process. They save time, and no result depends on them."""

from pathlib import Path

from moex_marts.dbt_tuning.connections import keep_connections
from moex_marts.dbt_tuning.macros import offer_macros_quickly
from moex_marts.dbt_tuning.order import start_slowest_chain_first
from moex_marts.dbt_tuning.overhead import reduce_overhead
from moex_marts.dbt_tuning.parsing import keep_parse_across_rules, write_manifest_once


def tune_dbt(cache_folder: Path) -> None:
    reduce_overhead(cache_folder)
    offer_macros_quickly()
    keep_connections()
    keep_parse_across_rules()
    write_manifest_once()
    start_slowest_chain_first()
