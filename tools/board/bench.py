"""Counts the instructions and the bytes of the `generic` image, and holds them to their budgets."""

import json
import subprocess
import sys

from .emulator import IMAGES, BoardError, run_to_reset

BUDGETS = {
    "current_loop_instructions": 400,
    "worst_tick_instructions": 2500,
    "flash_bytes": 192 * 1024,
    "ram_bytes": 48 * 1024,
}
READING_INSTRUCTIONS = 2  # a count may include the reading of SysTick, and be rounded up
EXCEPTION_FRAME_BYTES = 108  # what an interrupt pushes on the main loop's stack, at the most


def section_sizes(image: str) -> dict[str, int]:
    listing = subprocess.run(["arm-none-eabi-size", "-A", IMAGES / f"{image}.elf"],
                             capture_output=True, text=True, check=True).stdout
    rows = [line.split() for line in listing.splitlines() if line.startswith(".")]
    return {name: int(size) for name, size, _ in rows}


def check_method(known: int, counted: int) -> None:
    if not 0 <= counted - known <= READING_INSTRUCTIONS:
        raise BoardError(f"the method is off: a loop of {known} instructions counts as {counted}")


def stack_bytes(name: str, deepest: int, reserved: int) -> int:
    if deepest >= reserved:
        raise BoardError(f"the {name} stack is too small: image.ld reserves {reserved} bytes")
    return deepest


def measure() -> dict[str, int]:
    counts, sizes = run_to_reset("bench"), section_sizes("generic")
    if "interrupt_stack" not in counts:
        raise BoardError("bench: it ended before its last line")
    check_method(*counts["known_loop"])
    main_deepest, main_reserved = counts["main_stack"]
    return {
        "known_loop_instructions": counts["known_loop"][0],
        "known_loop_counted": counts["known_loop"][1],
        "ticks": counts["ticks"][0],
        "current_loop_instructions": counts["current_loop"][0],
        "mean_tick_instructions": counts["mean_tick"][0],
        "worst_tick_instructions": max(counts["worst_by_slot"]),
        "flash_bytes": sizes[".text"] + sizes.get(".data", 0),
        "ram_bytes": sum(sizes.get(name, 0) for name in (".stacks", ".kept", ".data", ".bss")),
        "stacks_reserved_bytes": sizes[".stacks"],
        "main_stack_bytes": stack_bytes("main", main_deepest + EXCEPTION_FRAME_BYTES,
                                        main_reserved),
        "interrupt_stack_bytes": stack_bytes("interrupt", *counts["interrupt_stack"]),
    }


def print_table(figures: dict[str, int]) -> None:
    print("generic, one axis, without the plant. These are instructions, not cycles.")
    print(f"{'':30}{'measured':>10}{'budget':>10}")
    for name, figure in figures.items():
        budget = BUDGETS.get(name, "")
        verdict = "  over" if figure > BUDGETS.get(name, figure) else ""
        print(f"{name.replace('_', ' '):30}{figure:10}{budget:>10}{verdict}".rstrip())


def main() -> int:
    try:
        figures = measure()
    except BoardError as error:
        print(error, file=sys.stderr)
        return 1
    print_table(figures)
    print(json.dumps(figures))
    return 1 if any(figures[name] > budget for name, budget in BUDGETS.items()) else 0


if __name__ == "__main__":
    sys.exit(main())
