#!/bin/bash
# Usage: uninstall.sh BUILD PREFIX [DESTDIR]
# Removes the files that BUILD installs there, and our own folders if that leaves them empty.
# CMake's manifest knows only the last prefix, so a trial installation gives the list.
set -euo pipefail

trial="$(mktemp -d)"
trap 'rm -rf "$trial"' EXIT
DESTDIR="$trial" cmake --install "$1" --prefix "$2" >/dev/null

removed=0
while IFS= read -r -d '' path; do
    installed="${3:-}/$path"
    if [[ ! -d "$trial/$path" && (-e "$installed" || -L "$installed") ]]; then
        rm -- "$installed"
        removed=$((removed + 1))
    elif [[ -d "$installed" && "/$path/" =~ /(doc|include|cmake)/servoloom/ ]]; then
        rmdir --ignore-fail-on-non-empty -- "$installed"
    fi
done < <(find "$trial" -mindepth 1 -depth -printf '%P\0')
echo "servoloom: removed $removed files from ${3:-}$2"
