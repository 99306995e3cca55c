#!/usr/bin/env bash
# Checks format, lints and types. Usage: scripts/lint.sh [C++ files; all by default]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$project"

install_packages "${build_packages[@]}" git clang-format-14 clang-22 clang-tidy-22 shellcheck flake8 mypy python3-nacl python3-numpy
tracked() { git ls-files -z --cached --others --exclude-standard "$@"; }

tracked '*.cpp' '*.h' | xargs -0 clang-format-14 --dry-run --Werror
tracked '*.sh' .ci/run | xargs -0 shellcheck --external-sources
mypy --strict --ignore-missing-imports scripts tests/bench tests/fixtures tests/reference tests/vectors
flake8 --max-line-length 160 --extend-ignore=E12,E203,E704,E731,W503 scripts tests
scripts/lint-bindings.sh

cmake --preset lint --fresh --log-level=WARNING >/dev/null
ninja -C build-lint --quiet standard_headers tests/CMakeFiles/test_support.dir/cmake_pch.hxx.pch
scripts/tidy.py build-lint "$@"
echo "Lint passed."
