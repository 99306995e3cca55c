# Rewrites a page of docs/reference/formats as Markdown that reads well as the man page `name`.

# A link becomes its text, followed by the page that it leads to.
function without_links(line,    done, link, text, target) {
  while (match(line, /\[[^][]+\]\([^() ]*(#|\.)[^() ]+\)/)) {
    link = substr(line, RSTART + 1, RLENGTH - 2)
    done = done substr(line, 1, RSTART - 1)
    line = substr(line, RSTART + RLENGTH)
    text = substr(link, 1, index(link, "](") - 1)
    target = substr(link, index(link, "](") + 2)
    sub(/#.*/, "", target)
    if (target == "") {
      done = done text
    } else if (target ~ /^[a-z0-9-]+\.md$/) {
      link = "**bbg-format-" substr(target, 1, length(target) - 3) "**(5)"
      done = done (text == target ? link : text " (" link ")")
    } else {
      target = "docs/reference/formats/" target
      while (sub(/[a-z]+\/\.\.\//, "", target)) continue
      done = done text " (*" target "*)"
    }
  }
  return done line
}

function split_cells(line, cells,    count, i) {
  gsub(/\\\|/, "\001", line)
  gsub(/^\| *| *\|$/, "", line)
  count = split(line, cells, / *\| */)
  for (i = 1; i <= count; i++) gsub(/\001/, "|", cells[i])
  return count
}

# Tables of prose are too wide for a terminal, so each row becomes an item of a list.
function print_row(line,    cells, count, i, text) {
  count = split_cells(line, cells)
  for (i = 2; i <= count; i++) {
    if (cells[i] != "") text = text (text == "" ? "" : "  \n  ") (count > 2 ? heads[i] ": " : "") cells[i]
  }
  print (count > 2 && heads[1] != "" ? heads[1] ": " : "") cells[1] "\n: " (text == "" ? "None" : text) "\n"
}

NR == 1 { print "# NAME\n\n" name " \\- " substr($0, 3) "\n\n# DESCRIPTION"; next }
/^ *```/ { in_code = !in_code }
in_code { print; next }
/^\|/ {
  if (++row == 1 && split_cells($0, heads) == 2) print "*" heads[1] " / " heads[2] "*\n"
  if (row > 2) print_row(without_links($0))
  next
}
{ row = 0; print without_links($0) }
END { print "\n# SEE ALSO\n\n**bbg**(1)" }
