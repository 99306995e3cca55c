# shellcheck shell=bash
# Sourced by the other scripts: installing packages and building.

project=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(g++ cmake ninja-build ccache pkg-config libcli11-dev libcpp-httplib-dev libcurl4-openssl-dev
  libhnswlib-dev libserd-dev libsodium-dev libsqlite3-dev libxxhash-dev libzstd-dev nlohmann-json3-dev
  libgtest-dev libgmock-dev lowdown python3)

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "There is no apt-get here, so these are assumed to be installed: $*" >&2
    return
  fi
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  # The lock makes these scripts take turns, since apt fails where it could wait.
  {
    flock 9
    as_root apt-get update -qq >&2
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
  } 9<"$project/scripts"
}

# install_node_packages FOLDER NAME@VERSION...
# Installs into build/FOLDER, unless it has just these. No package's own scripts are run.
install_node_packages() {
  local folder=$project/build/$1
  shift
  command -v npm >/dev/null || install_packages nodejs npm
  [[ -f $folder/installed && $(<"$folder/installed") == "$*" ]] && return
  npm install --prefix "$folder" --ignore-scripts --no-save --no-package-lock --no-audit --no-fund \
    --loglevel=error "$@" >&2
  echo "$*" >"$folder/installed"
}

# build PRESET [TARGET...]
build() (
  install_packages "${build_packages[@]}"
  cd "$project" || exit
  cmake --preset "$1" --log-level=WARNING >/dev/null
  cmake --build --preset "$1" --target "${2:-all}" "${@:3}" --parallel "$(nproc)" >&2
)
