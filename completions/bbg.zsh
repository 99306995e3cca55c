#compdef bbg
# Completion for zsh. bbg itself says what can come next.
_bbg() {
  local -a typed lines candidates
  local line
  typed=("${(@Q)${(@)words[1,CURRENT-1]/#\~\//$HOME/}}")
  lines=("${(@f)$("$typed[1]" completions zsh -- "${(@)typed[2,-1]}" "${(Q)PREFIX}" 2>/dev/null)}")
  case $lines[1] in
    files) compset -P 1 '--*='; _files ;;
    folders) _files -/ ;;
    words)
      for line in "${(@)lines[2,-1]}"; do
        candidates+=("${${${${line%%$'\t'*}//\\/\\\\}//:/\\:}}${${line#*$'\t'}:+:${line#*$'\t'}}")
      done
      _describe bbg candidates
      ;;
  esac
}

# From a folder in $fpath this file is the function's body; otherwise it is being sourced.
if [[ $funcstack[1] == _bbg ]]; then _bbg "$@"; else compdef _bbg bbg; fi
