# Completion for bash. bbg itself says what can come next.
_bbg() {
  local line=${COMP_LINE:0:COMP_POINT} words=() word i kind
  # Bash also breaks words at = and :, so those that no space parts are joined again.
  for ((i = 0; i <= COMP_CWORD; i++)); do
    if ((i == 0)) || [[ $line == [[:space:]]* ]]; then words+=(""); fi
    line=${line#"${line%%[![:space:]]*}"}
    word=${COMP_WORDS[i]}
    ((i < COMP_CWORD)) || word=$line
    line=${line:${#word}}
    word=${word/#\~\//"$HOME/"}
    words[-1]+=${word//[\"\'\\]/}
  done
  # Only what follows the last break gets replaced.
  local kept=${words[-1]%"${2//\\/}"}

  COMPREPLY=()
  {
    read -r kind
    while IFS=$'\t' read -r word _; do
      printf -v word %q "${word#"$kept"}"
      COMPREPLY+=("${word/#\\^/^}")
    done
  } < <("${words[0]}" completions bash -- "${words[@]:1}" 2>/dev/null)
  case $kind in
    files) compopt -o default ;;
    folders) compopt -o dirnames ;;
  esac
}
complete -F _bbg bbg
