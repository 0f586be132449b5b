"""The process in which dbt runs: `python -m moex_marts.dbt_process ARGUMENTS`."""

import atexit
import gc
import os
import threading
import time


def _exit_with_parent(parent: int) -> None:
    """The parent holds the writer's lock, so dbt must not go on writing once it is killed."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def main() -> None:
    threading.Thread(target=_exit_with_parent, args=[os.getppid()], daemon=True).start()
    # dbt makes millions of long-lived objects, and the default collector keeps rescanning them,
    # once more at exit.
    gc.disable()
    atexit.register(gc.freeze)
    from moex_marts import paths
    from moex_marts.dbt_tuning import tune_dbt

    tune_dbt(paths.home() / "dbt")
    from dbt.cli.main import cli

    gc.freeze()
    gc.set_threshold(1_000_000, 20, 20)
    gc.enable()
    cli(prog_name="dbt")


if __name__ == "__main__":
    main()
