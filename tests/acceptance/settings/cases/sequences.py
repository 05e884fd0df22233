"""Position segments and speed steps."""

import math

from tests.acceptance.settings.case import (
    SPEED, Case, end, falls, goes, rises, shifts, travel, when)
from tests.acceptance.settings.exercise import inputs
from tests.acceptance.settings.exercises import IN_POSITION, IN_SPEED, RPM, TURN, wired

QUARTER = TURN // 4
RUN, PAUSE = inputs(DI9=True), inputs(DI9=False)
SEGMENTS = IN_POSITION.given(wired(DI9="Run segments")
                             | {"position.source": "The segments or steps"})
STEPS = IN_SPEED.given({"speed.source.first": "The segments or steps"})

# A quarter of a turn, and then a half: at 20 rad/s they take 0.1 and 0.18 s.
TWO_SEGMENTS = SEGMENTS.given({"segments.count": 2, "segments.list[0].position_units": QUARTER,
                               "segments.list[1].position_units": 2 * QUARTER})
BOTH = TWO_SEGMENTS.then(RUN, 0.5)
CUT_SHORT = TWO_SEGMENTS.then(RUN, 0.05, PAUSE, 0.25)
RUN_AGAIN = TWO_SEGMENTS.then(RUN, 0.15, PAUSE, 0.1).then(RUN, 0.5)
TWO_STEPS = STEPS.given({
    "steps.count": 2, "steps.list[0].speed_rad_s": 600 * RPM, "steps.list[0].duration_s": 0.15,
    "steps.list[1].speed_rad_s": 300 * RPM, "steps.list[1].duration_s": 0.15})


def segment_cases(n):
    """That segment alone, again and again."""
    segment = f"segments.list[{n}]"
    once = SEGMENTS.given({"segments.first": n, "segments.count": n + 1})
    long = once.given({f"{segment}.position_units": 10 * TURN}).then(RUN, 0.15)
    looped = once.given({f"{segment}.position_units": TURN // 16, "segments.sequence":
                         "Again and again"}).then(RUN, 0.2)
    return [
        Case(f"{segment}.position_units", QUARTER, once.then(RUN, 0.25),
             goes(travel(), 0, 0.25, 0.001)),
        Case(f"{segment}.speed_rad_s", 10, long, goes(end(SPEED), 20 / RPM, 10 / RPM, 5)),
        Case(f"{segment}.ramp_s_per_krpm", 0.3, long,
             shifts(travel(), -(20 / math.tau) * (0.2 * 20 / RPM / 1000) / 2)),
        Case(f"{segment}.wait_s", 1, looped, falls(travel(), 0.15)),
    ]


def step_cases(n):
    """The steps before it have no duration, and are passed over."""
    step = f"steps.list[{n}]"
    alone = STEPS.given({"steps.count": n + 1, f"{step}.speed_rad_s": 300 * RPM}
                        | {f"steps.list[{k}].duration_s": 0 for k in range(n)}).then(0.15)
    return [Case(f"{step}.speed_rad_s", 600 * RPM, alone, goes(end(SPEED), 300, 600, 5)),
            Case(f"{step}.duration_s", 0.06, alone, goes(end(SPEED), 300, 0, 5))]


CASES = [
    Case("segments.sequence", "The next segment at each call", BOTH,
         goes(travel(), 0.75, 0.25, 0.001)),
    Case("segments.first", 1, BOTH, goes(travel(), 0.75, 0.5, 0.001)),
    Case("segments.count", 1, BOTH, goes(travel(), 0.75, 0.25, 0.001)),
    Case("segments.absolute", 1, BOTH, goes(travel(), 0.75, 0.5, 0.001)),
    Case("segments.finishes_segment", 1, CUT_SHORT, rises(travel(), 0.1)),
    Case("segments.restart_from_first", 0, TWO_SEGMENTS.then(RUN, 0.05, PAUSE, 0.1).then(RUN, 0.5),
         goes(travel(), 0.75, 0.5, 0.002)),
    Case("segments.resumes_segment", 1, RUN_AGAIN.given({"segments.restart_from_first": 0}),
         falls(travel(), 0.25)),
    *(case for n in range(16) for case in segment_cases(n)),

    Case("steps.sequence", "Again and again", TWO_STEPS.then(0.41), goes(end(SPEED), 0, 600, 5)),
    Case("steps.count", 1, TWO_STEPS.then(0.27), goes(end(SPEED), 300, 0, 5)),
    Case("steps.ramp_up_s_per_krpm", 0.2, TWO_STEPS.then(0.1),
         shifts(when(SPEED, above=400), 0.04)),
    Case("steps.ramp_down_s_per_krpm", 0.2, TWO_STEPS.then(0.1).then(0.15),
         shifts(when(SPEED, below=400), 0.02)),
    *(case for n in range(8) for case in step_cases(n)),
]
