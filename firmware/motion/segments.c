#include "firmware/motion/segments.h"

static void begin(struct svl_segments *self, const struct svl_segment_settings *settings,
                  const struct svl_segments_inputs *inputs, int32_t number)
{
    self->current = number % SVL_MAX_SEGMENTS;
    self->next = self->current + 1;
    self->state = SVL_SEGMENTS_MOVING;
    self->cut_short = false;

    const struct svl_segment *segment = &settings->list[self->current];
    self->order =
        svl_order_speed(segment->speed_rad_s, segment->ramp_s_per_krpm, segment->ramp_s_per_krpm);
    self->order.kind = SVL_ORDER_MOVE;
    self->order.position_counts =
        settings->absolute
            ? inputs->origin_counts + svl_gear_counts(inputs->gear, segment->position_units)
            : inputs->command_counts +
                  svl_gear_step(inputs->gear, segment->position_units, &self->gear_remainder);
}

static int32_t following(const struct svl_segments *self,
                         const struct svl_segment_settings *settings)
{
    const bool within = self->next > settings->first && self->next < settings->count;
    return within ? self->next : settings->first;
}

static void step_called(struct svl_segments *self, const struct svl_segment_settings *settings,
                        const struct svl_segments_inputs *inputs)
{
    self->called = self->called || (inputs->run && !self->was_run);
    if (self->state != SVL_SEGMENTS_MOVING || inputs->arrived) {
        self->state = inputs->run ? SVL_SEGMENTS_FINISHED : SVL_SEGMENTS_IDLE;
        if (self->called) {
            self->called = false;
            begin(self, settings, inputs,
                  settings->sequence == SVL_SEQUENCE_SELECTED ? inputs->selected
                                                              : following(self, settings));
        }
    }
}

static void step_in_turn(struct svl_segments *self, const struct svl_segment_settings *settings,
                         const struct svl_segments_inputs *inputs)
{
    const bool at_end = self->next >= settings->count;
    if (self->state == SVL_SEGMENTS_IDLE) {
        if (settings->restart_from_first) {
            begin(self, settings, inputs, settings->first);
        } else if (self->cut_short && settings->resumes_segment) {
            self->state = SVL_SEGMENTS_MOVING;
        } else {
            begin(self, settings, inputs, following(self, settings));
        }
        return;
    }
    if (self->state == SVL_SEGMENTS_MOVING && inputs->arrived) {
        const bool goes_on = !at_end || settings->sequence == SVL_SEQUENCE_LOOP;
        self->state = goes_on ? SVL_SEGMENTS_WAITING : SVL_SEGMENTS_FINISHED;
        self->waited_ms = 0;
    }
    const float wait_s = settings->sequence == SVL_SEQUENCE_ONCE_WITHOUT_WAITS
                             ? 0.0f
                             : settings->list[self->current].wait_s;
    if (svl_persists(&self->waited_ms, self->state == SVL_SEGMENTS_WAITING, wait_s)) {
        begin(self, settings, inputs, following(self, settings));
    }
}

struct svl_order svl_segments_step(struct svl_segments *self,
                                   const struct svl_segment_settings *settings,
                                   const struct svl_segments_inputs *inputs)
{
    struct svl_order at_rest = svl_order_hold();
    const bool under_way = self->state == SVL_SEGMENTS_MOVING && !inputs->arrived;
    if (settings->sequence == SVL_SEQUENCE_SELECTED ||
        settings->sequence == SVL_SEQUENCE_STEPWISE) {
        step_called(self, settings, inputs);
    } else if (inputs->run) {
        step_in_turn(self, settings, inputs);
    } else if (!under_way || !settings->finishes_segment) {
        if (self->state != SVL_SEGMENTS_IDLE) {
            self->cut_short = under_way;
        }
        if (under_way) {
            at_rest.stop = SVL_STOP_ZERO_SPEED | SVL_THEN_HOLD;
        }
        self->state = SVL_SEGMENTS_IDLE;
    }
    self->was_run = inputs->run;
    return self->state == SVL_SEGMENTS_MOVING ? self->order : at_rest;
}

void svl_segments_interrupt(struct svl_segments *self, bool run, bool latch)
{
    const bool finished = latch || self->state == SVL_SEGMENTS_FINISHED;
    self->state = run && finished ? SVL_SEGMENTS_FINISHED : SVL_SEGMENTS_IDLE;
    self->was_run = run;
    self->cut_short = false;
    self->called = false;
}
