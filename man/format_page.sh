#!/usr/bin/env bash
# Turns a page of docs/reference/formats into a man page. Usage: format_page.sh LOWDOWN SOURCE PAGE VERSION DATE
set -euo pipefail
lowdown=$1 source=$2 page=$3 version=$4 date=$5
name=$(basename "$page" .5)

# Terminals have no second typeface for code, and a heading already starts a paragraph.
awk -v name="$name" -f "$(dirname "$0")/format_page.awk" "$source" |
  "$lowdown" -s -Tman --out-no-smarty --parse-no-super --parse-no-metadata --nroff-no-skiphtml \
    -M "title=${name^^}" -M section=5 -M "date=$date" -M "source=bbg $version" -M "volume=bbg Manual" |
  sed -E '/^\.S[HS]$/{N;s/\n/ /;n;/^\.[LP]P$/d}' |
  sed -E -e 's/\\fC|\\f\[C[RB]?\]/\\fB/g' -e '/^\.ft CR?$/d' -e '/^\.TH /a .nh\n.ad l\n.nr HY 0' >"$page"
