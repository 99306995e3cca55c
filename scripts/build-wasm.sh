#!/usr/bin/env bash
# Builds the verifier as WebAssembly, in build/wasm/verify.wasm.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

# Debian has no WebAssembly build of libsodium, and its libc++abi for WebAssembly cannot throw. The sources of
# emscripten hold LLVM's runtime for exceptions; nothing else of emscripten is used.
unpack_libraries() (
  local downloads=$1.partial
  rm -rf "$downloads"
  mkdir -p "$downloads/unpacked/libsodium"
  download_debian_sources "$downloads" emscripten libsodium
  cd "$downloads/unpacked"
  tar -xf ../emscripten_*.orig.tar.xz --strip-components=3 --wildcards '*/system/lib/libcxxabi' '*/system/lib/libunwind'
  cd libsodium
  tar -xf ../../libsodium_*.orig.tar.* --strip-components=1
  tar -xf ../../libsodium_*.debian.tar.*
  dpkg-source --before-build . >/dev/null # Applies Debian's patches, as the native build has them.
  mv "$downloads/unpacked" "$1"
  rm -rf "$downloads"
)

install_packages cmake ninja-build ccache dpkg-dev nlohmann-json3-dev clang-22 lld-22 libc++-22-dev-wasm32 libclang-rt-22-dev-wasm32
libraries=$project/build/wasm-libraries
[[ -d $libraries ]] || unpack_libraries "$libraries"

cmake -S "$project/bindings/wasm" -B "$project/build/wasm" -G Ninja --toolchain "$project/bindings/wasm/toolchain.cmake" \
  -DBBG_WASM_LIBRARIES="$libraries" --log-level=WARNING >/dev/null
cmake --build "$project/build/wasm" --parallel "$(nproc)" >&2
