#!/usr/bin/env bash
# Checks the types and lints of the TypeScript and Python bindings, and the format of the C programs.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$project"

install_packages clang-format-14 flake8 mypy
install_javascript_tools

git ls-files -z --cached --others --exclude-standard '*.c' | xargs -0 clang-format-14 --dry-run --Werror
npm run --silent --prefix bindings/js lint
flake8 --max-line-length 130 bindings/python tests/bindings tests/vectors
mypy --strict bindings/python/bbg_verify
