#!/usr/bin/env bash
# Runs a command with TEST_DATABASE_URL naming a new Postgres on loopback, which is stopped and removed afterwards.
set -euo pipefail

bin=$(ls -d /usr/lib/postgresql/*/bin 2>/dev/null | sort -V | tail -n 1 || true)
[ -x "$bin/initdb" ] || bin=$(dirname "$(command -v initdb)")
folder=$(mktemp -d)
port=$(node -e "const s = require('net').createServer().listen(0, '127.0.0.1', () => { console.log(String(s.address().port)); s.close(); })")

# Postgres refuses to run as root.
as_owner() { if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi; }
[ "$(id -u)" != 0 ] || chown postgres "$folder"
trap 'as_owner "$bin/pg_ctl" -D "$folder/db" -m immediate stop >/dev/null || true; rm -rf "$folder"' EXIT

as_owner "$bin/initdb" -D "$folder/db" -U wayline -A trust -E UTF8 --locale=C --no-sync >/dev/null
as_owner "$bin/pg_ctl" -D "$folder/db" -l "$folder/log" -w -o "-h 127.0.0.1 -p $port -k $folder -c fsync=off" start >/dev/null
TEST_DATABASE_URL="postgresql://wayline@127.0.0.1:$port/postgres" "$@"
