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

# download_debian_sources FOLDER PACKAGE...
# Saves the archives of source packages, from the mirrors that apt already uses. It leaves apt's own settings
# alone, which seldom list sources.
download_debian_sources() (
  mkdir -p "$1/lists/partial"
  cd "$1" || exit
  # Container images come without apt's lists, which name the mirrors.
  [[ -n $(apt-get indextargets 'Origin: Debian') ]] || as_root apt-get update -qq >&2
  # shellcheck disable=SC2016 # apt expands these.
  apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' 'Identifier: Packages' 'Origin: Debian' |
    sort -u >sources.list
  local apt=(apt-get -qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD" -o "APT::Sandbox::User=$(id -un)")
  "${apt[@]}" update >&2
  # The original archives, and then Debian's patches.
  "${apt[@]}" source --tar-only "${@:2}" >/dev/null
  "${apt[@]}" source --diff-only "${@:2}" >/dev/null
)

# Installs what bindings/js/package-lock.json lists, unless that is done. No package's own scripts are run.
install_javascript_tools() (
  command -v npm >/dev/null || install_packages nodejs npm
  cd "$project/bindings/js" || exit
  cmp -s package-lock.json node_modules/installed && return
  npm ci --ignore-scripts --no-audit --no-fund --loglevel=error >&2
  cp package-lock.json node_modules/installed
)
