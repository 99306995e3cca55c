#!/usr/bin/env bash
# Measures bbg beside SQLite, DuckDB, Kuzu and b3sum, as whole processes. Usage: scripts/bench.sh [--help | options]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages sqlite3 b3sum time python3-numpy wordnet-base
install_node_packages speed-peers kuzu@0.11.3 @duckdb/node-api@1.5.6-r.1
export NODE_PATH=$project/build/speed-peers/node_modules
# Kuzu's own script puts its prebuilt library in place.
[[ -f $NODE_PATH/kuzu/kuzujs.node ]] || npm rebuild --prefix "$project/build/speed-peers" --loglevel=error kuzu >&2
build release bbg floor_bench hemera_bench lattice_bench long_history trible_set_bench whir_bench
"$project/scripts/build-bindings.sh"
# Debian's own Python is the one that has numpy.
PATH=/usr/bin:$PATH exec python3 -B "$project/tests/bench/run.py" --bbg "$project/build/bbg" "$@"
