#!/bin/bash
# Usage: install_packages.sh PURPOSE...
# Installs those packages of packages.txt that the purposes need and this machine lacks.
# With nothing lacking it is silent, and needs neither apt nor root.
set -euo pipefail

list="$(dirname "$0")/packages.txt"
python="${PYTHON:-/usr/bin/python3}"

fail() {
    printf 'servoloom: %s\n' "$@" >&2
    exit 1
}

has_header() {
    "$1" -E -x c - <<<"#include <$2>"
}

is_present() {
    case "$1" in
    command) command -v "$2" ;;
    header) has_header cc "$2" ;;
    arm-header) has_header arm-none-eabi-gcc "$2" ;;
    clang-runtime) compgen -G "$(clang -print-runtime-dir)/libclang_rt.$2*" ;;
    module) "$python" -c "import importlib.util as u; exit(u.find_spec('$2') is None)" ;;
    *) return 1 ;;
    esac >/dev/null 2>&1
}

# Sets `lacking` to the packages that serve one of the given purposes and fail their probe.
find_lacking() {
    local purposes package probe subject purpose
    lacking=()
    while read -r purposes package probe subject; do
        for purpose in "$@"; do
            if [[ ",$purposes," == *",$purpose,"* ]]; then
                is_present "$probe" "$subject" || lacking+=("$package")
                break
            fi
        done
    done <"$list"
}

install_lacking() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
    local route=""
    if ! command -v apt-get >/dev/null; then
        fail "this system has no apt-get, and lacks what Debian calls: ${lacking[*]}" \
            "install the same with your package manager, then try again"
    fi
    if [[ "$(id -u)" != 0 ]]; then
        if ! command -v sudo >/dev/null; then
            fail "packages are lacking, and there is no sudo to install them; as root, run:" \
                "apt-get update && apt-get install ${lacking[*]}"
        fi
        apt=(sudo "${apt[@]}")
        route=" through sudo"
    fi
    echo "servoloom: installing$route: ${lacking[*]}" >&2
    # One broken source fails the update, though the others may well hold our packages.
    "${apt[@]}" update || echo "servoloom: apt-get update failed; trying the lists at hand" >&2
    "${apt[@]}" install -y --no-install-recommends "${lacking[@]}" ||
        fail "could not install; as root, run: apt-get install ${lacking[*]}"
}

for purpose in "$@"; do
    grep -Eq "^([a-z]+,)*${purpose}[, ]" "$list" || fail "$list has no purpose '$purpose'"
done

find_lacking "$@"
if ((${#lacking[@]} > 0)); then
    install_lacking
    find_lacking "$@"
    if ((${#lacking[@]} > 0)); then
        fail "installed, but not found by cc, by $python or on the PATH: ${lacking[*]}"
    fi
fi
