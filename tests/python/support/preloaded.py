"""What the process that `forked` copies has done beforehand. Only that process imports this."""

import os
import tempfile
from importlib import import_module
from pathlib import Path
from textwrap import dedent

from dbt.cli.main import cli, dbtRunner

from moex_marts.dbt_tuning.overhead import keep_compiled_templates

SMALL_PROJECT = {
    "dbt_project.yml": "{name: small, profile: small, flags: {send_anonymous_usage_stats: false}}",
    "profiles.yml": """
        small:
          target: unused
          outputs:
            unused: {type: postgres, host: x, port: 1, user: x, password: x, dbname: x, schema: x}
    """,
    "seeds/one.csv": "id\n1\n",
    "models/two.sql": "select id from {{ ref('one') }}",
    "models/two.yml": """
        models: [{name: two, columns: [{name: id, data_tests: [unique]}]}]
        sources: [{name: raw, tables: [{name: three, columns: [{name: id}]}]}]
    """,
}


def plain_dbt():
    """dbt as another team runs it, but for a cache of Jinja's bytecode beside their project."""
    Path("target").mkdir(exist_ok=True)
    keep_compiled_templates(Path("target").resolve())
    cli()


def generate_serializers():
    """dbt makes the code that saves its nodes on first use. A parse connects to nothing."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in SMALL_PROJECT.items():
            Path(folder, name).parent.mkdir(exist_ok=True)
            Path(folder, name).write_text(dedent(text))
        # The static parser would start threads, for which a fork would then wait for ever.
        command = ["parse", "--no-static-parser", "--quiet", "--log-level-file=none"]
        place = ["--project-dir", folder, "--profiles-dir", folder]
        for _ in ("saved", "read"):
            assert dbtRunner().invoke([*command, *place]).success


for name in [name for name in os.environ if name.startswith("DBT_")]:
    del os.environ[name]
for command in ("build", "load", "margin", "query", "status"):
    import_module(f"moex_marts.commands.{command}")
import_module("moex_marts.cli")
import_module("dbt.task.build")
import_module("pytest")
generate_serializers()
