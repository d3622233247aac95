#!/usr/bin/env bash
# Usage: dev/release/record.sh COMMIT
#
# Records what a release promises in testdata/COMMIT, by asking that release's own
# command. The tests then need neither the commit nor git.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
record=$here/testdata/$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$record" "$work/source" "$work/bin"
git -C "$here/../.." archive "$1" | tar -x -C "$work/source"
(cd "$here" && go build -o "$work/api" .)

# The notebooks keep only their code, so that the lab's folder is small.
cd "$work/source"
node -e '
for (const name of process.argv.slice(1)) {
  const nb = JSON.parse(fs.readFileSync(name));
  const cells = nb.cells.filter((c) => c.cell_type === "code").map((c) => JSON.stringify({ cell_type: "code", source: c.source.join("") }));
  fs.writeFileSync(name, "{\"nbformat\":4,\"cells\":[\n" + cells.join(",\n") + "\n]}\n");
}' notebooks/*.ipynb notebooks/labs/*.ipynb notebooks/labs/solutions/*.ipynb
"$work/api" >"$record/api.txtar"
go build -o "$work/ergodic" ./cmd/ergodic
mkdir -p "$record/tables"
cp -r "$here/testdata/save" ./save
go run ./save "$record/tables"

# With Go alone on PATH, lab stops once it has filled its folder, and run gets no scripts.
ln -s "$(command -v go)" "$work/bin/go"
ergodic() { PATH=$work/bin ERGODIC_CACHE=$work/cache GOPROXY=off CGO_ENABLED=0 "$work/ergodic" "$@"; }
cd "$record"
ergodic lab --dir lab --solutions || test -f lab/.ergodic-lab.json
rm -rf lab/docs # an old manual would only mislead a search
for command in $(ergodic help | awk '/^  [a-z]/ { print $1 }'); do
  ergodic "$command" -h | awk -v c="$command" '/^  -/ { print c, $1, ($2 == "" ? "switch" : "value") }'
done >flags.txt
for input in "$here"/testdata/*.csv; do
  ergodic analyze "$input" --year 2000 --json >"$(basename "$input" .csv).json"
done
cp "$here/testdata/submission.ipynb" .
ergodic run submission.ipynb --out run --marks marks.csv
rm submission.ipynb

# The kernel's folder, with stand-ins for GoNB and its tools. Its programs are recorded by name alone.
for tool in gonb goimports gopls; do
  printf '#!/bin/sh\necho "  -go_work string"\n' >"$work/bin/$tool"
  chmod +x "$work/bin/$tool"
done
(cd "$work" && go mod init cell && go work init . source && go list -deps ./source/... >/dev/null) # a workspace reads more go.mod files
ergodic install --prefix "$work/prefix"
kernel=$work/prefix/share/jupyter/kernels/ergodic
sed -e "s|$work||g" "$kernel/kernel.json" >kernel.json
(cd "$kernel" && find . -mindepth 2 -maxdepth 2 | cut -c 3- | sort) >kernel.txt
