"""What dbt needs in order to start Spark on this machine."""

import os
import re
import shutil
import subprocess
from importlib.util import find_spec
from pathlib import Path

from moex_marts import paths
from moex_marts.errors import UserError

OLDEST_JAVA = 17


def require_extra(*modules: str) -> None:
    if missing := [module for module in modules if not find_spec(module)]:
        raise UserError(f"{missing[0]} is not installed. In the checkout: pip install '.[spark]'")


def require_java() -> None:
    """Looks where Spark's own launcher does."""
    java_home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=f"{java_home}/bin" if java_home else None)
    advice = f"Spark needs Java {OLDEST_JAVA} or later. Install a JDK, or point JAVA_HOME at one."
    if not java:
        place = f"in JAVA_HOME ({java_home})" if java_home else "on the PATH"
        raise UserError(f"Java was not found {place}. {advice}")
    banner = subprocess.run([java, "-version"], capture_output=True, text=True).stderr
    version = re.search(r'version "(?:1\.)?(\d+)', banner)
    if not version or int(version[1]) < OLDEST_JAVA:
        raise UserError(f"{java} is {f'Java {version[1]}' if version else 'not working'}. {advice}")


def spark_dir(label: str) -> Path:
    """Holds the Parquet inputs, the tables, the metastore and dbt's output for one database."""
    return paths.home() / "spark" / label


def spark_environment(folder: Path) -> dict[str, str]:
    """The variables under which dbt runs on a local Spark that writes only to `folder`."""
    require_extra("pyspark", "dbt.adapters.spark")
    require_java()
    return {
        "SPARK_HOME": str(_spark_home(folder / "home")),
        "SPARK_SCALA_VERSION": "2.13",
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_HOSTNAME": "127.0.0.1",
        "MOEX_MARTS_SPARK_DIR": str(folder),
        "DBT_TARGET": "spark",
        "DBT_PROJECT_DIR": str(paths.project_dir()),
        "DBT_PROFILES_DIR": str(paths.project_dir() / "profiles"),
        "DBT_TARGET_PATH": str(folder / "target"),
        "DBT_LOG_PATH": str(folder / "logs"),
        "DBT_SEND_ANONYMOUS_USAGE_STATS": "false",
        "DO_NOT_TRACK": "1",
    }


def _spark_home(home: Path) -> Path:
    """Executors write under SPARK_HOME, so it is a folder of links and not the package itself."""
    import pyspark

    (home / "conf").mkdir(parents=True, exist_ok=True)
    for name in ("bin", "jars", "python"):
        installed = Path(pyspark.__file__).parent / name
        if (home / name).resolve() != installed.resolve():
            (home / name).unlink(missing_ok=True)
            (home / name).symlink_to(installed)
    # dbt reports a failed statement itself.
    (home / "conf" / "log4j2.properties").write_text("rootLogger.level = off\n")
    return home
