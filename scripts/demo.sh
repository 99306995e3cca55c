#!/usr/bin/env bash
# Builds bbg, proves which of this machine's packages depend on libc6, and shows a cheat being caught.
# Set BBG to use a binary that is already built.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

if [[ -z ${BBG:-} ]]; then
  build release bbg
  BBG=$project/build/bbg
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export XDG_CONFIG_HOME=$work/config # A throwaway key.
cd "$work"

step() { printf '\n## %s\n' "$1"; }
bbg() {
  echo "\$ bbg $*" >&2
  "$BBG" "$@"
}

# One row for each package that another depends on, alternatives included.
dependency_graph() {
  echo from,to
  dpkg-query -W -f='${db:Status-Status} ${Package} ${Pre-Depends}, ${Depends}\n' |
    sed -E 's/\([^)]*\)//g; s/:[a-z0-9]+//g; s/[,|]/ /g' |
    awk '$1 == "installed" { for (i = 3; i <= NF; i++) print $2 "," $i }' | sort -u
}

step "The publisher commits a dependency graph and announces its root"
if command -v dpkg-query >/dev/null; then
  dependency_graph >packages.csv
else
  cp "$project/examples/packages.csv" .
fi
bbg init deps
bbg -C deps ingest ../packages.csv
root=$("$BBG" -C deps root)

step "Anyone with the data can prove who depends on libc6"
mkdir elsewhere
bbg -C deps prove in libc6 -o ../elsewhere/users.proof
bbg -C deps prove in libc6 --edges-only -o ../elsewhere/edges.proof

step "With the repository deleted, the root alone checks that the list is complete"
rm -r deps config
cd elsewhere
bbg verify users.proof in libc6 --root "$root" >users.tsv
head -n 5 users.tsv
echo "... $(wc -l <users.tsv) rows in all; the input has $(grep -c ',libc6$' ../packages.csv)"

victim=$(head -n 1 users.tsv | cut -f 1)
step "A cheat removes the row for $victim"
python3 "$project/scripts/remove_row.py" "$(printf %s "$victim" | "$BBG" hash | cut -c 1-64)" "$victim" \
  <edges.proof >cheat.proof
status=0
bbg verify cheat.proof in libc6 --root "$root" || status=$?
if ((status != 1)); then
  echo "The cheat was not refused as it should be." >&2
  exit 1
fi
echo "Refused, with exit status 1."
