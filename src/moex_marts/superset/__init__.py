"""Writes the dashboards of `dashboards.yml` as a bundle that Apache Superset imports."""

from moex_marts.superset.bundle import AUDIENCES, Target, write_bundle

__all__ = ["AUDIENCES", "Target", "write_bundle"]
