#!/usr/bin/env bash
# Tests bbg as it is installed: from the Debian package, and from a fresh clone of HEAD.
# The package is installed system-wide and then removed, so this needs root or sudo.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

if dpkg-query -W bbg &>/dev/null; then
  echo "The package bbg is installed, and this test would remove it; remove it first." >&2
  exit 1
fi
install_packages bash-completion fish git man-db mandoc python3-pip zsh

umask 022
scratch=$(mktemp -d -t bbg-install-XXXXXX)
chmod 755 "$scratch"
clean_up() {
  if dpkg-query -W bbg &>/dev/null; then as_root dpkg --purge bbg >/dev/null; fi
  rm -rf "$scratch"
}
trap clean_up EXIT

# The checkout may be closed to other users, and the tests must not lean on it.
mkdir -p "$scratch/tests/v1"
cp -r "$project"/tests/fixtures/v1/{interface.txt,examples} "$scratch/tests/v1"
cp -r "$project"/tests/install/* "$project"/tests/cli/{harness,help_text}.py "$scratch/tests"
chmod -R a+rX "$scratch/tests"

# test_prefix PREFIX TEST...
test_prefix() (
  cd "$scratch/tests"
  as_root setpriv --reuid=nobody --regid=nogroup --clear-groups \
    env -i "PATH=$1/bin:/usr/bin:/bin" "BBG=$1/bin/bbg" "CHECKOUT=$project" python3 -B -m unittest --verbose "${@:2}"
)

package=$("$project/scripts/package.sh")
cp -r "$project"/{build/packages,bindings/js/node_modules} "$scratch"
chmod -R a+rX "$scratch"
# Slim images tell dpkg to leave out manuals.
as_root dpkg --path-include='/usr/share/*' --install "$package" >/dev/null
test_prefix /usr test_command test_library test_manual test_package test_shells test_verifiers
as_root dpkg --purge bbg >/dev/null

# After the build above, ccache has nearly all of this one.
git clone --quiet "$project" "$scratch/clone"
cmake -S "$scratch/clone" --preset release -DBBG_BUILD_TESTS=OFF >/dev/null
cmake --build "$scratch/clone/build" --parallel "$(nproc)" >&2
cmake --install "$scratch/clone/build" --prefix "$scratch/prefix" >/dev/null
rm -rf "$scratch/clone"
test_prefix "$scratch/prefix" test_command test_library.Verifier test_shells test_verifiers.C
echo "Both installations work."
