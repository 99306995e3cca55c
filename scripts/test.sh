#!/usr/bin/env bash
# Builds bbg and runs its tests. Usage: scripts/test.sh [release|sanitizers|threads] [ctest options]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

preset=release
if [[ $# -gt 0 && $1 != -* ]]; then
  preset=$1
  shift
fi
if [[ -n ${BBG_TEST_DATA:-} ]]; then
  BBG_TEST_DATA=$(realpath -m "$BBG_TEST_DATA")
fi

install_packages b3sum curl git graphviz jq openssl zstd python3-nacl python3-networkx python3-numpy python3-scipy \
  python3-jsonschema python3-zstandard dict-freedict-eng-spa wordnet-base
install_node_packages answer-peers cozo-lib-wasm@0.7.6 oxigraph@0.5.11
# Clang builds with sanitizers in little more than half of GCC's time.
[[ $preset == release ]] || install_packages clang-22 libclang-rt-22-dev
build "$preset"
[[ $preset != release ]] || { install_packages chromium && "$project/scripts/build-bindings.sh"; }
cd "$project"
ctest --preset "$preset" --parallel "$(nproc)" "$@"
