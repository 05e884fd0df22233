#!/bin/sh
# Three SV3 drives on EtherCAT, moved by the small master beside this script. It needs no root.
set -eu
cd "$(dirname "$0")/.."

echo
if ! unshare -Urn true 2>/dev/null && ! unshare -n true 2>/dev/null; then
    echo "The EtherCAT move is skipped: this kernel allows no user namespace."
    exit 0
fi

set -- build/servoloom serve --model sv3 --count 3 --clock lockstep --ethercat ec0 -- \
    "${PYTHON:-python3}" -B examples/ethercat_move.py ec0 --counts 8388608
echo "\$ $*"
exec "$@"
