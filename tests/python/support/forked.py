"""Runs commands in forks of one process that has imported them, which saves seconds on each build.

Each is still a process of its own, with its own environment, streams and exit status. The tests of
the installed wheel and of locales start a new interpreter, as a user does.
"""

import atexit
import os
import socket
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

COMMAND = "moex_marts.cli:main"
OWN_DBT = "moex_marts.dbt_project.process:main"
PLAIN_DBT = "dbt.cli.main:cli"
LONGEST_SECONDS = 600
SUPPORT = Path(__file__).parent


def can_fork(env):
    """An interpreter reads these as it starts."""
    names = [name for name in {*env, *os.environ} if name.startswith(("PYTHON", "LC_", "LANG"))]
    return all(env.get(name) == os.environ.get(name) for name in names)


def client(address, entry):
    return [sys.executable, "-S", "-I", str(SUPPORT / "fork_client.py"), address, entry]


def start(entry, arguments, env, **options):
    """The process and its dbt are in a group of their own, which `os.killpg` ends."""
    return subprocess.Popen(
        [*client(_server_address(), entry), *map(str, arguments)],
        env={name: str(value) for name, value in env.items()},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        encoding="utf-8",
        process_group=0,
        **options,
    )


def run(entry, arguments, env, cwd=None):
    with start(entry, arguments, env, stderr=subprocess.PIPE, cwd=cwd) as process:
        try:
            printed = process.communicate(timeout=LONGEST_SECONDS)
        finally:
            process.kill()
    return subprocess.CompletedProcess(arguments, process.returncode, *printed)


@cache
def _server_address():
    folder = tempfile.TemporaryDirectory()
    address = f"{folder.name}/forks"
    folders = [str(SUPPORT.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
    env = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
    with socket.create_server(address, family=socket.AF_UNIX) as listener:
        server = subprocess.Popen(
            [sys.executable, "-m", "support.preloaded", str(listener.fileno())],
            env=env | {"PYTHONPATH": os.pathsep.join(folders)},
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            pass_fds=[listener.fileno()],
        )
    atexit.register(folder.cleanup)
    # The end of its input stops it.
    atexit.register(server.communicate)
    return address
