#!/usr/bin/env bash
# Fuzzes parsers under ASan and UBSan. Usage: scripts/fuzz.sh [SECONDS [TARGET...]]; 300 and all by default.
# What it learns stays in build-sanitizers/corpus, and an input that fails goes beside that.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages clang-22 libclang-rt-22-dev
build sanitizers fuzz
cd "$project/build-sanitizers"
targets=("${@:2}")
((${#targets[@]} > 0)) || mapfile -t targets < <(tests/fuzz/fuzz --list)

fuzz_one() {
  mkdir -p "corpus/$2"
  tests/fuzz/fuzz "--$2" "corpus/$2" -max_total_time="$1" -timeout=10 -artifact_prefix="$2-" 2>"$2.log" || {
    tail -n 40 "$2.log"
    return 1
  }
  echo "$2: $(grep -E '^#[0-9]+\s+DONE' "$2.log")"
}
export -f fuzz_one
printf '%s\n' "${targets[@]}" | xargs -n 1 -P "$(nproc)" bash -c 'fuzz_one "$@"' - "${1:-300}"
