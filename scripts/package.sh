#!/usr/bin/env bash
# Builds the Debian package, and prints its path.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

install_packages dpkg-dev file
build release bbg manual
cd "$project/build"
rm -f bbg_*.deb
cpack >&2
realpath bbg_*.deb
