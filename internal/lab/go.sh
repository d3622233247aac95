#!/bin/sh
# The go command as GoNB sees it. GoNB runs "go get" before every cell, which asks the
# network about each dependency. That is skipped unless the cell imports something new.
go=$ERGODIC_INTERNAL_GO
module=$ERGODIC_INTERNAL_MODULE

case $* in
"get" | "get -t") ;;
# The compiler and the linker are a tenth quicker if they collect no garbage.
"build "*) GOGC=${GOGC:-off} GOMEMLIMIT=${GOMEMLIMIT:-512MiB} exec "$go" "$@" ;;
*) exec "$go" "$@" ;;
esac
[ "$(pwd -P)" = "$(cd "${GONB_TMP_DIR:-/}" && pwd -P)" ] || exec "$go" "$@"

needs=$(sed -n '/^import/,/^)/p' ./*.go && cat go.mod go.work)
[ -f .satisfied ] && [ "$needs" = "$(cat .satisfied)" ] && exit 0

missing=$("$go" list -e -test -deps -f '{{if not .Dir}}{{.ImportPath}}{{end}}' .) || exec "$go" "$@"
for package in $missing; do
	case $package/ in
	"$module"/*)
		echo "The library has no package $package: it has datasets, demog, display and plotting." >&2
		exit 1
		;;
	esac
done
[ -z "$missing" ] || exec "$go" "$@"
printf %s "$needs" >.satisfied
