#!/usr/bin/env bash
# Builds the Debian package, the npm package, the Python wheel and verify.html into build/packages/, and prints the
# path of the Debian package. Usage: scripts/package.sh [deb], where `deb` builds only that one.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

if [[ $# -gt 0 && $* != deb ]]; then
  echo "Usage: scripts/package.sh [deb]" >&2
  exit 2
fi

install_packages dpkg-dev file
build release bbg bbg_c manual
(($# > 0)) || "$project/scripts/build-bindings.sh"
cd "$project/build"
rm -f bbg_*.deb packages/bbg_*.deb
cpack >&2
mkdir -p packages
mv bbg_*.deb packages
realpath packages/bbg_*.deb
