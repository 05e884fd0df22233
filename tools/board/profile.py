"""Steps through the benchmark's worst tick, and prints where its instructions go."""

import argparse
import subprocess
from collections import Counter

from .debugger import LINK_REGISTER, PROGRAM_COUNTER, Debugger, symbols_of
from .emulator import COUNTING_SHIFT, IMAGES, options_for, run_to_reset

MARK_SHIFT = 8  # the straps above their flags name the tick at which the meter calls its mark
WORLD_CODE = 0x200000


def addresses_in_tick(tick: int) -> list[int]:
    symbols = symbols_of("bench")
    debugger = Debugger()
    command = [*options_for("bench", tick << MARK_SHIFT, COUNTING_SHIFT), *debugger.options]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL,
                          pass_fds=[debugger.far_end.fileno()]) as qemu:
        try:
            debugger.run_to(symbols["svl_meter_mark"])
            debugger.run_to(symbols["svl_drive_tick"])
            end = debugger.register(LINK_REGISTER) & ~1
            addresses = []
            while (address := debugger.register(PROGRAM_COUNTER)) != end:
                addresses.append(address)
                debugger.ask("s")
        finally:
            qemu.kill()
    return [address for address in addresses if address < WORLD_CODE]


def functions_at(addresses: set[int]) -> dict[int, list[str]]:
    """For each address, the function that was called, and then those inlined into it."""
    listing = subprocess.run(["arm-none-eabi-addr2line", "-afi", "-e", IMAGES / "bench.elf"],
                             input="\n".join(map(hex, addresses)),
                             capture_output=True, text=True, check=True).stdout
    records = [record.splitlines() for record in ("\n" + listing).split("\n0x")[1:]]
    return {int(record[0], 16): record[1::2][::-1] for record in records}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("slot", type=int, nargs="?", choices=range(32), metavar="SLOT",
                        help="the worst tick at this place in the millisecond, from 0 to 31")
    slot = parser.parse_args().slot
    counts = run_to_reset("bench")
    worst = counts["worst_by_slot"]
    slot = worst.index(max(worst)) if slot is None else slot
    addresses = addresses_in_tick(counts["worst_at_tick"][slot])
    functions = functions_at(set(addresses))
    print(f"Slot {slot}: {worst[slot]} instructions")
    for name, total in Counter(functions[at][0] for at in addresses).most_common():
        inlined = Counter(functions[at][1] for at in addresses
                          if functions[at][0] == name and len(functions[at]) > 1)
        parts = ", ".join(f"{part} {count}" for part, count in inlined.most_common())
        print(f"{total:6}  {name}" + (f" ({parts})" if parts else ""))


if __name__ == "__main__":
    main()
