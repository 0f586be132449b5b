"""Moves files into the input tables."""

from moex_marts.loading.run import load_paths
from moex_marts.loading.schema import create_input_tables

__all__ = ["create_input_tables", "load_paths"]
