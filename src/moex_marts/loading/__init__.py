"""Moves files into the input tables."""

from moex_marts.loading.mapping import ColumnMapping
from moex_marts.loading.options import LoadOptions
from moex_marts.loading.problems import LoadRefused
from moex_marts.loading.run import load_paths
from moex_marts.loading.schema import create_input_tables, upgrade_input_tables

__all__ = [
    "ColumnMapping",
    "LoadOptions",
    "LoadRefused",
    "create_input_tables",
    "load_paths",
    "upgrade_input_tables",
]
