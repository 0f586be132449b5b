"""Runs commands in forks of one process that has imported them, which saves seconds on each build.

Each is still a process of its own, with its own environment, streams and exit status. The tests of
the installed wheel, of kills and of locales start a new interpreter, as a user does.
"""

import atexit
import gc
import multiprocessing
import os
import pkgutil
import subprocess
import sys
import tempfile
import traceback
from functools import partial
from multiprocessing import forkserver, resource_tracker, util
from pathlib import Path
from unittest import mock

COMMAND = "moex_marts.cli:main"
PLAIN_DBT = "support.preloaded:plain_dbt"
OWN_DBT = "moex_marts.dbt_process"
LONGEST_SECONDS = 600
FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["support.preloaded"])


def can_fork(env):
    """An interpreter reads these as it starts."""
    names = [name for name in {*env, *os.environ} if name.startswith(("PYTHON", "LC_", "LANG"))]
    return all(env.get(name) == os.environ.get(name) for name in names)


def start(entry, arguments, env, stdout, stderr=os.devnull, cwd=None):
    folders = [str(Path(__file__).parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
    with mock.patch.dict(os.environ, PYTHONPATH=os.pathsep.join(folders)):
        forkserver.ensure_running()
    arguments = list(map(str, arguments))
    env = {name: str(value) for name, value in env.items()}
    process = FORKS.Process(
        target=_begin, args=(entry, arguments, env, stdout, stderr, cwd or Path.cwd())
    )
    process.start()
    return process


def run(entry, arguments, env, cwd=None):
    with tempfile.TemporaryDirectory() as folder:
        streams = Path(folder, "out"), Path(folder, "err")
        process = start(entry, arguments, env, *streams, cwd)
        process.join(LONGEST_SECONDS)
        if process.is_alive():
            process.kill()
            raise TimeoutError(f"{entry} {arguments} has not ended")
        printed = [stream.read_text("utf-8") for stream in streams]
        return subprocess.CompletedProcess(arguments, process.exitcode, *printed)


def _begin(entry, arguments, env, stdout, stderr, cwd):
    os.chdir(cwd)
    for number, path in enumerate((stdout, stderr), start=1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), number)
    subprocess.Popen = _ForkingDbt
    _become(entry, arguments, env)


class _ForkingDbt(subprocess.Popen):
    def __init__(self, arguments, **options):
        if list(arguments[1:3]) == ["-m", OWN_DBT]:
            options["preexec_fn"] = partial(_become_dbt, arguments[3:], options["env"])
        super().__init__(arguments, **options)


def _become_dbt(arguments, env):
    # As exec would: dbt must not share the command's connection, which holds the writer's lock.
    os.closerange(3, 1024)
    gc.enable()
    _become(f"{OWN_DBT}:main", arguments, env)


def _become(entry, arguments, env):
    # The collector's settings change only the speed.
    gc.freeze()
    gc.set_threshold(200_000, 20, 20)
    # What the parent would clean up at exit, such as its temporary folders, is not ours.
    atexit._clear()
    atexit.register(util._run_finalizers)
    resource_tracker._resource_tracker.__init__()
    os.environ.clear()
    os.environ.update(env)
    sys.argv = [entry.split(".")[0], *arguments]
    # The old stream remembers whether its file could seek.
    sys.stdout = os.fdopen(1, "w", buffering=1, encoding="utf-8", closefd=False)
    status = 0
    try:
        pkgutil.resolve_name(entry)()
    except SystemExit as ending:
        if isinstance(ending.code, str):
            print(ending.code, file=sys.stderr)
        status = ending.code if isinstance(ending.code, int) else int(ending.code is not None)
    except BaseException:
        traceback.print_exc()
        status = 1
    atexit._run_exitfuncs()
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)
