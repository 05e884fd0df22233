"""The functions, polarities and filters of the terminals, real and virtual, and forcing."""

from tests.acceptance.settings.case import Case, end, goes, shifts, when_on
from tests.acceptance.settings.exercise import Exercise, inputs, write
from tests.acceptance.settings.exercises import IDLE, wired

INPUT_COUNT, OUTPUT_COUNT, VIRTUAL_COUNT = 12, 8, 16

# The emergency stop is a warning, which DO5 shows.
UNWIRED = IDLE.given(wired(DO5="Warning", DI8="None"))
WARNS, CEASES = goes(end("DO5"), 0, 1), goes(end("DO5"), 1, 0)
STOP = "Emergency stop"
VIRTUAL = "signal.virtual_outputs"
QUIET = IDLE.then(0.005)


def closing(n):
    return UNWIRED.given({f"terminals.input[{n}].function": "None"}).then(
        inputs(**{f"DI{n + 1}": True}), 0.03)


def stopping(n):
    return closing(n).given({f"terminals.input[{n}].function": STOP})


def input_cases(n):
    return [Case(f"terminals.input[{n}].function", STOP, closing(n), WARNS),
            Case(f"terminals.input[{n}].inverted", 1, stopping(n), CEASES),
            Case(f"terminals.fallback_input[{n}]", STOP, closing(n), WARNS),
            Case(f"inputs.filter_s[{n}]", 0.021, stopping(n), shifts(when_on("DO5"), 0.02))]


def output_cases(n):
    output, level = f"terminals.output[{n}]", end(f"DO{n + 1}")
    off = QUIET.given({f"{output}.function": "Running"})
    return [Case(f"{output}.function", "Ready", off, goes(level, 0, 1)),
            Case(f"{output}.inverted", 1, off, goes(level, 0, 1))]


def virtual_cases(n):
    virtual, output = f"terminals.virtual_input[{n}]", f"terminals.virtual_output[{n}]"
    high = UNWIRED.then(write({"terminals.virtual_levels": 1 << n}), 0.01)
    stopped = high.given({f"{virtual}.function": STOP})
    return [Case(f"{virtual}.function", STOP, high, WARNS),
            Case(f"{virtual}.inverted", 1, stopped, CEASES),
            Case(f"terminals.virtual_on_edge[{n}]", 1, stopped, goes(end("DO5.edges"), 1, 2)),
            Case(f"{output}.function", "Ready", QUIET, goes(end(VIRTUAL), 0, 1 << n)),
            Case(f"{output}.inverted", 1, QUIET, goes(end(VIRTUAL), 0, 1 << n))]


VIRTUAL_STOP = UNWIRED.given({"terminals.virtual_input[0].function": STOP}).then(0.01)
WIRED_STOP = IDLE.given(wired(DO5="Warning")).then(0.01)
BY_MASTER = IDLE.then(write({"60FE:02": 1 << 20, "60FE:01": 1 << 20}), 0.005)


def b1e_filter_case(n):
    """Its terminals go on where those of `generic` end. DI0 is the fourth."""
    closed = Exercise(model="b1e").then(inputs(**{f"DI{n - 3}": True}), 0.02)
    return Case(f"inputs.filter_s[{n}]", 7, closed, shifts(when_on(f"6000:{n - 2:02X}"), 0.007))


CASES = [
    *(case for n in range(INPUT_COUNT) for case in input_cases(n)),
    *(case for n in range(OUTPUT_COUNT) for case in output_cases(n)),
    *(case for n in range(VIRTUAL_COUNT) for case in virtual_cases(n)),
    *map(b1e_filter_case, (12, 13, 14)),
    Case("terminals.output[11].inverted", 1, Exercise(model="b1e").then(0.005),
         goes(end("SOH"), 0, 1)),
    *(Case(f"terminals.standing_input[{n}]", STOP, UNWIRED.then(0.01), WARNS) for n in range(2)),
    Case("terminals.virtual_levels", 1, VIRTUAL_STOP, WARNS),
    Case("terminals.virtual_inputs_on", 0, VIRTUAL_STOP.given({"terminals.virtual_levels": 1}),
         CEASES),
    Case("terminals.virtual_outputs_on", 0,
         QUIET.given({"terminals.virtual_output[0].function": "Ready"}), goes(end(VIRTUAL), 1, 0)),
    Case("terminals.virtual_idle_levels", 0b110,
         QUIET.given({"terminals.virtual_output[1].function": "Running"}),
         goes(end(VIRTUAL), 0, 0b100)),
    Case("inputs.unavailable", 1 << 7, stopping(7), CEASES),
    Case("inputs.unfiltered_on", 1 << 7, stopping(7).given({"inputs.filter_s[7]": 0.02}),
         shifts(when_on("DO5"), -0.02)),

    Case("forcing.inputs", 1, WIRED_STOP.given({"forcing.open_inputs": 0xF7F}), WARNS),
    Case("forcing.open_inputs", 0xF7F, WIRED_STOP.given({"forcing.inputs": 1}), WARNS),
    Case("forcing.outputs", 1, QUIET, goes(end("DO1"), 1, 0)),
    Case("forcing.conducting_outputs", 1 << 4, QUIET.given({"forcing.outputs": 1}),
         goes(end("DO5"), 0, 1)),
    Case("forcing.by_master", 0, BY_MASTER, goes(end("DO5"), 1, 0)),
    Case("forcing.written_outputs", 1, QUIET, goes(end("DO1"), 1, 0)),
    Case("forcing.written_levels", 1 << 4, QUIET.given({"forcing.written_outputs": 1 << 4}),
         goes(end("DO5"), 0, 1)),
]
