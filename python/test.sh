#!/usr/bin/env bash
# Builds a wheel of the last commit, installs it in a new environment, and uses the command with no other Go on PATH.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

git clone -q "$root" clone
python3 -m venv env
env/bin/pip wheel -q --disable-pip-version-check --no-deps --wheel-dir wheels ./clone
env/bin/pip install -q --disable-pip-version-check wheels/ergodic-*.whl

# A GOROOT that is left over from another Go must not matter.
ergodic() { PATH=$work/empty GOROOT=$work/empty ERGODIC_CACHE=$work/cache "$work/env/bin/ergodic" "$@"; }

version=$(ergodic version)
echo "$version"
[[ $version == *"$(git -C "$root" rev-parse --short=12 HEAD)"* ]]

# The matrix has λ = 1.5, since 1.5² = 1.5 + 1.5 × 0.5.
printf '1,1.5\n0.5,0\n' >matrix.csv
ergodic analyze matrix.csv --json >matrix.json
env/bin/python -c 'import json; assert abs(json.load(open("matrix.json"))["lambda"] - 1.5) < 1e-12'

ergodic run "$root/notebooks/01-tour.ipynb"
grep -qF "${version%%[,+]*}" out/01-tour.html
