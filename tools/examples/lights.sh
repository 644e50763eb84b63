#!/bin/bash
# Lights Out, as a whole interactive application in the shell. A click flips a light and its
# neighbours; put them all out. R starts again, and Escape ends. `trapeze` must be in PATH.
set -euo pipefail

# Commands go in, and events come out as lines of JSON.
coproc trapeze run -
exec {commands}>&"${COPROC[1]}" {events}<&"${COPROC[0]}"

readonly side=4 cell=60
lights=()

flip() {
  local column=$1 row=$2
  if ((column >= 0 && column < side && row >= 0 && row < side)); then
    lights[row * side + column]=$((1 - lights[row * side + column]))
  fi
}

press() {
  flip "$1" "$2"
  flip $(($1 - 1)) "$2"
  flip $(($1 + 1)) "$2"
  flip "$1" $(($2 - 1))
  flip "$1" $(($2 + 1))
}

start() {
  for ((i = 0; i < side * side; i++)); do lights[i]=0; done
  press 0 0
  press 2 1
  press 1 3
}

draw() {
  local lit=0 colors=('#343a48' '#fcc419')
  printf '%s\n' 'color #1d2233' paint 'line-width 48' 'line-cap round'
  for ((i = 0; i < side * side; i++)); do
    echo "color ${colors[lights[i]]}"
    echo "stroke M$((cell * (i % side) + cell / 2)),$((cell * (i / side) + cell / 2)) h0"
    lit=$((lit + lights[i]))
  done
  if ((lit > 0)); then echo "title Lights: $lit on"; else echo "title Lights out!"; fi
  echo present
}

# The value of a field of the last event, if it is a plain word or a number.
field() {
  [[ $event =~ \"$1\":\"?([a-z0-9-]*) ]] && echo "${BASH_REMATCH[1]}"
}

start
echo "window board $((side * cell)) $((side * cell))" >&"$commands"
while draw >&"$commands"; do
  echo 'wait-event button-down key-down' >&"$commands"
  read -r event <&"$events"
  case $(field event):$(field key) in
    button-down:) press $(($(field x) / cell)) $(($(field y) / cell)) ;;
    key-down:r) start ;;
    key-down:escape | close:) break ;;
  esac
done
