#!/bin/bash
# Completes the subcommands, options and choices that `--help` lists, and otherwise file names.

_trapeze() {
  local current=$2 previous=$3 help word words
  help=$("$1" --help 2>/dev/null)
  local -r subcommands=$(sed -nE 's/^  ([a-z][a-z-]*) .*/\1/p' <<<"$help")
  words=$subcommands
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if [[ -n $word ]] && grep -qxF -- "$word" <<<"$subcommands"; then
      help=$("$1" "$word" --help 2>/dev/null)
      words=
      break
    fi
  done

  local -r option=$(grep -m1 -F -- "  $previous " <<<"$help")
  if [[ $previous == --* && $option =~ \{([a-z,]+)\} ]]; then
    words=${BASH_REMATCH[1]//,/ }
  elif [[ $current == -* ]]; then
    words=$(sed -nE 's/^  (-.,)?(--[a-z-]+).*/\2/p' <<<"$help")
  elif [[ $previous == --display ]]; then
    words=
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _trapeze trapeze trapezed
