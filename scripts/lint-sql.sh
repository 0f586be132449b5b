#!/bin/sh
# sqlfluff lints the SQL as dbt compiles it, which needs a database. This gives it an empty one.
set -eu
unset MOEX_MARTS_URL
MOEX_MARTS_HOME=$(mktemp -d)
export MOEX_MARTS_HOME DBT_SEND_ANONYMOUS_USAGE_STATS=false
trap 'moex-marts down >/dev/null; rm -rf "$MOEX_MARTS_HOME"' EXIT
eval "$(moex-marts up --env)"

sqlfluff lint --disable-progress-bar --templater placeholder benchmarks/sql
sqlfluff lint --disable-progress-bar --processes "${LINT_PROCESSES:-0}" models analyses tests/data
