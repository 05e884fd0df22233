#!/bin/bash
# Usage: install.sh runtime|all
# Installs the locked npm packages: those that the bundle needs, or the test and lint tools too.
# Where they are in place it does nothing, so a build never takes the tools away again.
set -euo pipefail
cd "$(dirname "$0")/.."

# Two build folders may ask at once.
exec 9<package-lock.json
flock 9

if cmp -s package-lock.json "node_modules/.installed-$1"; then
    exit 0
fi
if [[ "$1" == all ]]; then
    npm ci --include=dev --prefer-offline --loglevel=error
else
    npm ci --omit=dev --prefer-offline --loglevel=error
fi
cp package-lock.json node_modules/.installed-runtime
cp package-lock.json "node_modules/.installed-$1"
