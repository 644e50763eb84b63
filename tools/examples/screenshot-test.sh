#!/bin/bash
# Usage: trapeze with -- screenshot-test.sh
# A screenshot test from start to finish: it plays lights.sh and checks what that shows. One drawing
# gives the same bytes everywhere, so the pictures must agree exactly. `trapeze` must be in PATH.
set -euo pipefail

# `trapeze with` ends the application, along with the display.
"$(dirname "$0")/lights.sh" &
window=$(trapeze wait --title Lights)

# A click returns once the application has dealt with it.
for light in '30 30' '150 90' '90 210'; do
  read -r x y <<<"$light"
  trapeze click "$x" "$y" --window "$window" --idle
done

folder=$(mktemp -d)

# A project would keep a picture that someone has approved. This one is drawn here: all lights out.
{
  printf '%s\n' 'surface board 240 240' 'color #1d2233' paint 'color #343a48'
  printf '%s\n' 'line-width 48' 'line-cap round'
  printf 'stroke M%s h0\n' {30,90,150,210},{30,90,150,210}
} >"$folder/expected.trap"
trapeze render "$folder/expected.trap" "$folder/expected.png"

trapeze expect "$folder/expected.png" --window "$window"
rm -r "$folder"
