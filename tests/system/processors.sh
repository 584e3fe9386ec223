#!/usr/bin/env bash
# The vector code is chosen at run time. Emulated processors without AVX-512, and without any AVX,
# must give the bytes that this one gives.
set -euo pipefail
[ "$(uname -m)" = x86_64 ] || { echo "only x86-64 has vector variants"; exit 0; }
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
run=("$(command -v harness)" run scenarios/starter.yaml --set runs=4 --set "instances.random.objectives=[o1, o2, o3]" --out)

"${run[@]}" "$scratch/native" > /dev/null 2>&1
for processor in Haswell Nehalem; do
  qemu-x86_64 -cpu "$processor" "${run[@]}" "$scratch/$processor" > /dev/null 2>&1
  diff --recursive --brief --exclude=.runs "$scratch/native" "$scratch/$processor"
  echo "$processor gives the same bytes"
done
