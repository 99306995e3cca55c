#!/usr/bin/env bash
# Measures bbg beside SQLite and b3sum, as whole processes. Usage: scripts/bench.sh [--help | options]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages sqlite3 b3sum time
build release bbg hemera_bench long_history trible_set_bench
exec python3 -B "$project/tests/bench/run.py" --bbg "$project/build/bbg" "$@"
