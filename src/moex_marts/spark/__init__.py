"""Moves the inputs to Parquet, and runs dbt on a local Spark."""
