#!/bin/sh
# Prints the path of axe-core's script, which it fetches from npm into a cache unless it is there already.
set -eu

version=4.10.3
integrity=sha512-Xm7bpRXnDSX2YE2YFfBk2FnF0ep6tmG7xPh8iHee8MIcrgq762Nkce856dYtJYLkuIoYZvGfTs/PbZhideTcEg==
cache=${XDG_CACHE_HOME:-$HOME/.cache}/wordsieve
script=$cache/axe-core-$version.js

if [ ! -s "$script" ]; then
	mkdir -p "$cache"
	work=$(mktemp -d "$cache/fetch.XXXXXX")
	trap 'rm -rf "$work"' EXIT
	cd "$work"
	npm pack --json --fetch-retries=0 --fetch-timeout=30000 "axe-core@$version" >about.json
	if ! grep -qF "\"$integrity\"" about.json; then
		echo "axe-core $version does not have the pinned hash" >&2
		exit 1
	fi
	tar -xzf "axe-core-$version.tgz" package/axe.min.js
	mv package/axe.min.js "$script"
fi
echo "$script"
