"""A throwaway Superset on loopback, run from a venv of its own."""

import json
import os
import secrets
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import requests

CONFIG = """\
SECRET_KEY = {secret!r}
SQLALCHEMY_DATABASE_URI = "sqlite:///{folder}/superset.db?check_same_thread=false"
RATELIMIT_ENABLED = False
"""
ADMIN = "admin"


class Superset:
    def __init__(self, venv, folder):
        self.bin, self.folder = Path(venv).resolve() / "bin", folder
        self.password = secrets.token_hex(16)
        self.session = requests.Session()
        self.session.trust_env = False
        config = folder / "superset_config.py"
        config.write_text(CONFIG.format(secret=secrets.token_hex(32), folder=folder))
        self.env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        self.env |= {"SUPERSET_HOME": str(folder), "SUPERSET_CONFIG_PATH": str(config)}

    def run(self, program, *arguments, stdin=None):
        command = [self.bin / program, *arguments]
        result = subprocess.run(command, env=self.env, input=stdin, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr[-4000:]
        return result.stdout

    def set_up(self):
        self.run("superset", "db", "upgrade")
        names = [f"--{field}={ADMIN}" for field in ("username", "firstname", "lastname")]
        account = [*names, "--email=admin@example.org", f"--password={self.password}"]
        self.run("superset", "fab", "create-admin", *account)
        self.run("superset", "init")

    @contextmanager
    def serving(self):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{port}"
        command = [self.bin / "superset", "run", "-h", "127.0.0.1", "-p", str(port)]
        log = self.folder / "superset.log"
        with log.open("w") as output:
            server = subprocess.Popen(command, env=self.env, stdout=output, stderr=output)
        try:
            deadline = time.monotonic() + 300
            while not self._answers():
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.5)
            self._log_in()
            yield self
        finally:
            server.terminate()
            server.wait()

    def _answers(self):
        try:
            return self.session.get(f"{self.url}/health").ok
        except requests.ConnectionError:
            return False

    def _log_in(self):
        account = {"username": ADMIN, "password": self.password, "provider": "db"}
        token = self.call("post", "security/login", json=account)["access_token"]
        self.session.headers["Authorization"] = f"Bearer {token}"
        self.session.headers["X-CSRFToken"] = self.call("get", "security/csrf_token/")["result"]

    def call(self, method, path, **options):
        response = self.session.request(method, f"{self.url}/api/v1/{path}", **options)
        assert response.ok, response.text
        return response.json()

    def listed(self, kind):
        return self.call("get", f"{kind}/", params={"q": "(page_size:100)"})["result"]

    def import_bundle(self, path, passwords):
        form = {"passwords": json.dumps(passwords), "overwrite": "true"}
        files = {"formData": (path.name, path.read_bytes())}
        self.call("post", "dashboard/import/", files=files, data=form)

    def browse(self, chromium, dashboard):
        """What a browser gets and shows for a dashboard. Its picture is left in the folder."""
        task = {
            "chromium": chromium,
            "url": self.url,
            "account": [ADMIN, self.password],
            "dashboard": dashboard,
            "chart_count": len(self.call("get", f"dashboard/{dashboard}/charts")["result"]),
            "picture": str(self.folder / f"dashboard-{dashboard}.png"),
        }
        script = Path(__file__).with_name("browse.py")
        return json.loads(self.run("python", script, stdin=json.dumps(task)))
