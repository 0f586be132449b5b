#!/bin/sh
# sqlfluff lints the SQL as dbt compiles it, which needs a database. This gives it an empty one.
set -eu
unset MOEX_MARTS_URL
MOEX_MARTS_HOME=$(mktemp -d)
export MOEX_MARTS_HOME DBT_SEND_ANONYMOUS_USAGE_STATS=false
trap 'moex-marts down >/dev/null; rm -rf "$MOEX_MARTS_HOME"' EXIT
eval "$(moex-marts up --env)"

# With Python's default thresholds, a third of the time goes to rescanning syntax trees for garbage.
lint() {
    python -c 'import gc; gc.set_threshold(200_000, 20, 20)
from sqlfluff.cli.commands import cli; cli()' lint --disable-progress-bar "$@"
}

lint --templater placeholder benchmarks/sql
lint models analyses tests/data
