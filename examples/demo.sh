#!/bin/bash
# Turns a simulated AIMotor with mbpoll, in real time, and leaves a plot of the same moves.
# Usage: examples/demo.sh [PLOT.html]
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
servoloom=${SERVOLOOM:-$root/build/servoloom}
plot=${1:-$root/build/demo.html}
patience_s=30

folder=$(mktemp -d)
server=
clean_up() {
    if [[ -n $server ]]; then
        kill "$server" 2>/dev/null || true
        wait "$server" || true
    fi
    rm -rf "$folder"
}
trap clean_up EXIT

fail() {
    echo "demo: $1" >&2
    cat "$folder/log" >&2
    exit 1
}

# wait_for WHAT COMMAND...
wait_for() {
    local what=$1 deadline=$((SECONDS + patience_s))
    shift
    until "$@"; do
        kill -0 "$server" 2>/dev/null || fail "the drive has ended"
        ((SECONDS < deadline)) || fail "waited in vain for $what"
        sleep 0.05
    done
}

line=(-m rtu -b 57600 -P none -0 -1 -q -o 10)

# modbus KEY TYPE [VALUE]. The register of Hgg_nn is gg, in hex, times 256, plus nn.
modbus() {
    mbpoll "${line[@]}" -t "$2" -r "$(register "$1")" "$folder/drive" "${@:3}" ||
        fail "mbpoll failed on $1"
}

register() {
    echo $((16#${1:1:2} * 256 + 10#${1:4}))
}

# put KEY VALUE COMMENT [TYPE]
put() {
    local type=${4:-4}
    printf '  %-46s # %s = %s: %s\n' \
        "mbpoll \$LINE -t $type -r $(register "$1") ./drive $2" "$1" "$2" "$3"
    modbus "$1" "$type" "$2" >/dev/null
}

# get KEY [TYPE]. A negative 16-bit value follows the unsigned one, in brackets.
get() {
    modbus "$1" "${2:-4}" | sed -En 's/^\[.*[^-0-9](-?[0-9]+)\)?$/\1/p'
}

# reads KEY VALUE [TYPE]
reads() {
    [[ $(get "$1" "${3:-4}") == "$2" ]]
}

# A field of the shaft's true state, which only the simulation knows.
shaft() {
    local answer
    exec 3<>"/dev/tcp/127.0.0.1/$port"
    printf 'GET /api/drives/0 HTTP/1.1\r\nHost: 127.0.0.1:%s\r\nConnection: close\r\n\r\n' "$port" >&3
    answer=$(cat <&3)
    exec 3>&-
    [[ $answer =~ \"$1\":[[:space:]]*([-+.0-9e]+) ]] || fail "no $1 in: $answer"
    echo "${BASH_REMATCH[1]}"
}

export LC_ALL=C # for the decimal point

echo "A simulated drive and motor, on a serial port:"
echo "  servoloom serve --model aimotor --modbus-rtu ./drive --http 0"
touch "$folder/log"
"$servoloom" serve --model aimotor --modbus-rtu "$folder/drive" --http 0 >>"$folder/log" 2>&1 &
server=$!
wait_for "the drive" grep -q "servoloom: ready" "$folder/log"
port=$(sed -En 's/.*HTTP on .*:([0-9]+).*/\1/p' "$folder/log")
echo "  LINE=\"${line[*]}\""

echo
echo "The speed recipe:"
put H02_00 0 "speed mode"
put H06_03 600 "rpm"
put H03_03 1 "invert DI1, which enables"
wait_for "600 rpm" reads H0B_00 600
printf '  -> the drive reads %s rpm in H0B_00; the shaft turns at %.1f rpm\n' \
    "$(get H0B_00)" "$(shaft speed_rpm)"
put H06_03 0 "stop"
wait_for "standstill" reads H0B_00 0
put H03_03 0 "disable"

echo
echo "The position recipe:"
put H02_00 1 "position mode"
put H05_00 2 "from the segments"
put H03_04 28 "DI2 runs them"
put H11_12 5000 "five turns" 4:int
put H11_14 900 "rpm"
put H11_15 100 "ms for 1000 rpm"
put H03_03 1 "enable"
put H05_30 6 "here is zero"
start_rev=$(shaft position_rev)
put H03_05 1 "invert DI2: go"
wait_for "the target" reads H0B_07 5000 4:int
turns=$(awk -v from="$start_rev" -v to="$(shaft position_rev)" 'BEGIN { print to - from }')
printf '  -> the drive reads %s units in H0B_07; the shaft has made %.3f turns\n' \
    "$(get H0B_07 4:int)" "$turns"

echo
echo "The same moves as a scenario, faster than real time:"
echo "  servoloom run examples/scenarios/recipes.yaml --plot $plot"
"$servoloom" run "$root/examples/scenarios/recipes.yaml" --plot "$plot" >"$folder/log" 2>&1 ||
    fail "the scenario failed"
echo "  -> open $plot in a browser"
