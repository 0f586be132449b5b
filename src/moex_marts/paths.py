"""Where the dbt project is read from, and where everything is written."""

import os
from pathlib import Path


def project_dir() -> Path:
    """The dbt project: inside the package when installed from a wheel, else the checkout."""
    package = Path(__file__).resolve().parent
    bundled = package / "project"
    return bundled if bundled.is_dir() else package.parents[1]


def home() -> Path:
    """The folder for the embedded database, logs and dbt's output, made on first use."""
    data_home = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
    chosen = os.environ.get("MOEX_MARTS_HOME") or f"{data_home}/moex-marts"
    path = Path(chosen).expanduser().resolve()
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    return path
