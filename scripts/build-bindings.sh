#!/usr/bin/env bash
# Builds the npm package, the Python wheel and verify.html into build/packages/.
# Their unpacked files stay in build/unpacked/, where the tests and the benchmark use them.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

unpacked=$project/build/unpacked
packages=$project/build/packages

# notices DEBIAN_PACKAGE... prints the terms of libraries that are compiled in.
notices() {
  local package
  for package in "$@"; do
    printf '==== %s ====\n\n%s\n\n' "$package" "$(<"/usr/share/doc/$package/copyright")"
  done
}

build_javascript() (
  cd "$project/bindings/js"
  notices libsodium-dev nlohmann-json3-dev wasi-libc libc++-22-dev-wasm32 >"$unpacked/NOTICES"
  npm run --silent compile-tools
  node out/build.js "$version" "$project/build/wasm/verify.wasm" "$unpacked/NOTICES" "$unpacked"
  cp "$unpacked/verify.html" "$packages"
  npm pack --silent --pack-destination "$packages" "$unpacked/npm" >/dev/null
)

build_wheel() (
  cp -r "$project/bindings/python" "$unpacked"
  cd "$unpacked/python"
  strip -o bbg_verify/libbbg-verify.so.1 "$project/build/bindings/c/libbbg-verify.so.1"
  notices libsodium-dev nlohmann-json3-dev >NOTICES
  echo "$version" >VERSION
  # The tag makes pip refuse a system whose C library is older than this one.
  local glibc
  glibc=$(getconf GNU_LIBC_VERSION | cut -d ' ' -f 2)
  printf '[bdist_wheel]\nplat_name = manylinux_%s_%s\n' "${glibc/./_}" "$(uname -m)" >setup.cfg
  /usr/bin/python3 -m build --wheel --no-isolation --skip-dependency-check --outdir "$packages" >build.log 2>&1 ||
    { cat build.log >&2 && false; }
)

install_packages python3-build python3-setuptools python3-wheel
install_javascript_tools
build release bbg_c
"$project/scripts/build-wasm.sh"
version=$(PKG_CONFIG_PATH=$project/build/bindings/c pkg-config --modversion bbg-verify)

rm -rf "$unpacked" "$packages"/bbg[-_]verify-*
mkdir -p "$unpacked" "$packages"
build_javascript
build_wheel
