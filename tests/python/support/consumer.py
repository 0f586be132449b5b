"""tests/consumer: another team's project, driven with plain dbt."""

import os

from support.installing import plain_dbt
from support.warehouse import Warehouse


class Consumer(Warehouse):
    """On a database that the harness has never touched, as a plain user of the same name."""

    def __init__(self, folder, libpq, name="bank"):
        super().__init__(folder)
        self.libpq = libpq | {"PGUSER": name, "PGPASSWORD": name, "PGDATABASE": name}
        clean = {k: v for k, v in os.environ.items() if not k.startswith(("DBT_", "MOEX_"))}
        self.env = clean | self.libpq | {"DO_NOT_TRACK": "1"}

    def dbt(self, *arguments, check=True):
        result = plain_dbt(self.home, "--no-use-colors", *arguments, env=self.env)
        assert (result.returncode == 0) == check, result.stdout[-5000:] + result.stderr
        return result.stdout
