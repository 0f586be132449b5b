"""Saves and restores all that a build cannot make again."""

from moex_marts.backup.restoring import restore_backup
from moex_marts.backup.saving import save_backup

__all__ = ["restore_backup", "save_backup"]
