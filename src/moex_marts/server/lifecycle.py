"""Creates, starts and stops the embedded server."""

import fcntl
import secrets
import shutil
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from moex_marts.errors import UserError
from moex_marts.output.whole_file import replacing
from moex_marts.server import binaries, settings

OWNER = "moex"
HOST = "127.0.0.1"
PREFERRED_PORT = 54329
PORT_ATTEMPTS = 5
DATA = "--pgdata={folder}/data"


class EmbeddedServer:
    """The server under one home folder. It runs while a command uses it, or after `keep`."""

    def __init__(self, home: Path) -> None:
        self.home = home
        self.folder = home / "postgres"
        self.data = self.folder / "data"
        self._keep_marker = home / "keep-running"

    @property
    def port(self) -> int:
        return int((self.home / "port").read_text())

    def password_file(self, role: str = OWNER) -> Path:
        """The file with a role's password, which is generated on first use."""
        path = self.home / ("password" if role == OWNER else f"password-{role}")
        if not path.exists():
            _write_private(path, secrets.token_hex(24))
        return path

    def url(self, database: str, role: str = OWNER) -> str:
        password = self.password_file(role).read_text().strip()
        return f"postgresql://{role}:{password}@{HOST}:{self.port}/{database}"

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Run the server for a block. The last command to leave stops it, unless it is kept."""
        with (self.home / "users.lock").open("w") as users:
            try:
                with self._exclusively():
                    fcntl.flock(users, fcntl.LOCK_SH)
                    self._start()
                yield
            finally:
                with self._exclusively(), suppress(BlockingIOError):
                    fcntl.flock(users, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    if not self._keep_marker.exists():
                        self._stop()
                    fcntl.flock(users, fcntl.LOCK_UN)

    def keep(self) -> None:
        self._keep_marker.touch()

    def stop(self) -> bool:
        """Stop the server, and say whether it was running."""
        with self._exclusively():
            self._keep_marker.unlink(missing_ok=True)
            return self._stop()

    def process(self) -> psutil.Process | None:
        """The running server. A process id left by a crash may belong to anyone by now."""
        with suppress(OSError, ValueError, IndexError, psutil.Error):
            pid, _, started_at = (self.data / "postmaster.pid").read_text().splitlines()[:3]
            process = psutil.Process(int(pid))
            if process.name() == "postgres" and process.status() != psutil.STATUS_ZOMBIE:
                with suppress(psutil.AccessDenied):
                    return process if self.data.samefile(process.cwd()) else None
                return process if abs(process.create_time() - int(started_at)) < 60 else None
        return None

    @contextmanager
    def _exclusively(self) -> Iterator[None]:
        with (self.home / "server.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield

    def _start(self) -> None:
        if self.process():
            return
        if not self.data.exists():
            self._create()
        version = (self.data / "PG_VERSION").read_text().strip()
        if version != binaries.MAJOR_VERSION:
            raise UserError(
                f"{self.data} was written by PostgreSQL {version}, "
                f"and this release runs {binaries.MAJOR_VERSION}."
            )
        # The last port is tried first, so that saved BI connections keep working.
        port = _free_port(self._last_port())
        for _ in range(PORT_ATTEMPTS):
            if not (log := self._launch(port)):
                return
            # A port that was free a moment ago may go to another server that starts with this one.
            if "Address already in use" not in log:
                break
            port = _free_port(0)
        raise UserError("The embedded server did not start:\n" + "\n".join(log.splitlines()[-5:]))

    def _last_port(self) -> int:
        with suppress(FileNotFoundError, ValueError):
            return self.port
        return PREFERRED_PORT

    def _launch(self, port: int) -> str:
        """Start on this port. Return nothing if it works, else what the server has logged."""
        self._configure(port)
        self._forget_dead_server()
        log = self.folder / "server.log"
        logged = log.stat().st_size if log.exists() else 0
        arguments = ["start", "-t600", DATA, "--log={folder}/server.log"]
        result = binaries.run_program("pg_ctl", self.folder, *arguments)
        if not result.returncode:
            return ""
        reported = result.stdout or f"pg_ctl ended with status {result.returncode}."
        with suppress(FileNotFoundError), log.open("rb") as file:
            file.seek(logged)
            return file.read().decode(errors="replace") or reported
        return reported

    def _forget_dead_server(self) -> None:
        """Clear a crashed server's process id, which PostgreSQL may take for a live one.

        The rest of the file stays: it lets PostgreSQL see backends that outlived the crash.
        """
        pid_file = self.data / "postmaster.pid"
        if pid_file.exists():
            rest = pid_file.read_text().partition("\n")[2]
            _write_private(pid_file, f"{2**31 - 1}\n{rest}")
            binaries.hand_over(pid_file)

    def _stop(self) -> bool:
        if not self.process():
            return False
        # A server that is restarting after a crash, as on a full disk, can ignore a request to stop
        # cleanly. Stopping it at once loses nothing: the next start replays its log.
        probe = binaries.run_program(
            "pg_isready", self.folder, f"--host={HOST}", f"--port={self.port}", "--dbname=postgres"
        )
        for mode in ["immediate"] if probe.returncode else ["fast", "immediate"]:
            result = binaries.run_program("pg_ctl", self.folder, "stop", "-t60", f"-m{mode}", DATA)
            if not result.returncode or not self.process():
                return True
        raise UserError(f"The embedded server did not stop:\n{result.stdout}")

    def _create(self) -> None:
        self.folder.mkdir(mode=0o700, exist_ok=True)
        binaries.hand_over(self.folder)
        # Made under another name, so that an interrupted first start leaves no half a cluster.
        unfinished = self.folder / "unfinished"
        shutil.rmtree(unfinished, ignore_errors=True)
        password = self.folder / "password"
        _write_private(password, self.password_file().read_text())
        binaries.hand_over(password)
        result = binaries.run_program(
            "initdb",
            self.folder,
            "--pgdata={folder}/unfinished",
            "--pwfile={folder}/password",
            f"--username={OWNER}",
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--locale=C",
            "--locale-provider=builtin",
            "--builtin-locale=C.UTF-8",
        )
        password.unlink()
        if result.returncode:
            raise UserError(f"The embedded server could not be created:\n{result.stdout}")
        with (unfinished / "postgresql.conf").open("a") as conf:
            conf.write("include 'moex-marts.conf'\n")
        unfinished.rename(self.data)

    def _configure(self, port: int) -> None:
        _write_private(self.home / "port", str(port))
        values = settings.server_settings(port, settings.memory_bytes(), settings.cores())
        conf = self.data / "moex-marts.conf"
        lines = ["# Rewritten at every start. Override a setting with ALTER SYSTEM."]
        lines += [f"{name} = '{value}'" for name, value in values.items()]
        _write_private(conf, "\n".join(lines) + "\n")
        binaries.hand_over(conf)


def _write_private(path: Path, text: str) -> None:
    """Whole or not at all, so that a full disk cannot leave an empty password or port."""
    if path.exists() and path.read_text() == text:
        return
    with replacing(path, private=True) as unfinished:
        unfinished.write_text(text)


def _free_port(preferred: int) -> int:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, preferred))
        except OSError:
            probe.bind((HOST, 0))
        return int(probe.getsockname()[1])
