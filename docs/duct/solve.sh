#!/bin/sh
# One trial: builds the closure if need be, goes on from the converged baseline, and prints the velocity's errors.
set -e
sh Allwmake >&2
cp -r "$TENSITE_PROBLEM_DIR/baseline" case
simpleFoam -case case >&2

# Between its brackets, the file lists one vector on each line.
sed -n '/^($/,/^)$/s/^(\(..*\))$/\1/p' case/400/U | paste - "$TENSITE_PROBLEM_DIR/measured.txt" |
  awk '{ printf "%.14g\n%.14g\n%.14g\n", $1 - $4, $2 - $5, $3 - $6 }'
