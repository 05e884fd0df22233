#include "sim/generator.h"

#include "firmware/base/maths.h"
#include "firmware/base/timebase.h"

/* The first wire is "pulse", "clockwise" or A, and the second "direction", the other way or B. */
enum {
    FIRST = 1u << 0,
    SECOND = 1u << 1
};

/* The levels of the two wires in the order of forward quadrature; it is its own inverse. */
static const uint8_t GRAY[] = {0, FIRST, FIRST | SECOND, SECOND};

static int count_of_edge(const struct svl_pulse_counter *counter, unsigned before, unsigned after)
{
    const unsigned counted = counter->falling_edge ? before & ~after : after & ~before;
    switch (counter->format) {
    case SVL_PULSE_AND_DIRECTION:
        return (counted & FIRST) == 0 ? 0 : (after & SECOND) != 0 ? 1 : -1;
    case SVL_PULSE_UP_AND_DOWN:
        return ((counted & FIRST) != 0) - ((counted & SECOND) != 0);
    case SVL_PULSE_QUADRATURE:
        return (const int[]){0, 1, 0, -1}[(GRAY[after] - GRAY[before]) & 3];
    default:
        return 0;
    }
}

static void drive_wires(struct svl_generator *self, const struct svl_pulse_counter *counter,
                        unsigned wires)
{
    if (!self->filtered_out) {
        self->counter = (uint16_t)(self->counter + count_of_edge(counter, self->wires, wires));
    }
    self->wires = (uint8_t)wires;
}

static void send_one(struct svl_generator *self, const struct svl_pulse_counter *counter,
                     int format, bool forward)
{
    if (format == SVL_PULSE_QUADRATURE) {
        drive_wires(self, counter, GRAY[(GRAY[self->wires] + (forward ? 1 : 3)) & 3]);
        return;
    }
    const bool up_and_down = format == SVL_PULSE_UP_AND_DOWN;
    const unsigned idle = !up_and_down && forward ? SECOND : 0;
    drive_wires(self, counter, idle);
    drive_wires(self, counter, idle | (up_and_down && !forward ? SECOND : FIRST));
    drive_wires(self, counter, idle);
}

static void send_for_a_tick(struct svl_generator *self, const struct svl_pulse_counter *counter)
{
    struct svl_pulse_train *train = &self->train;
    const int format = train->format == SVL_DRIVES_OWN_FORMAT ? counter->format : train->format;
    const float wire_hz = (float)train->rate_hz / (format == SVL_PULSE_QUADRATURE ? 4.0f : 1.0f);
    self->filtered_out = counter->highest_hz > 0.0f && wire_hz > counter->highest_hz;

    for (self->phase += train->rate_hz; self->phase >= SVL_TICK_HZ && self->left != 0;) {
        self->phase -= SVL_TICK_HZ;
        send_one(self, counter, format, self->left > 0);
        self->left += self->left > 0 ? -1 : 1;
        if (self->left == 0 && train->reversals > 0) {
            train->reversals--;
            train->count = -train->count;
            self->left = train->count;
        }
    }
}

void svl_generator_send(struct svl_generator *self, struct svl_pulse_train train)
{
    self->train = train;
    self->left = train.count;
    self->phase = 0;
    self->filtered_out = false;
}

void svl_generator_sample(struct svl_generator *self, const struct svl_pulse_counter *counter,
                          struct svl_sample *sample)
{
    if (self->left != 0) {
        send_for_a_tick(self, counter);
    }
    sample->pulse_count = self->counter;
    sample->analog_adc = self->analog_adc;
    sample->pwm_duty = self->pwm_duty;
}

void svl_generator_set_voltage(struct svl_generator *self, float input_v)
{
    const float counts = input_v / SVL_ANALOG_V_PER_COUNT;
    self->analog_adc = (int16_t)svl_round(svl_clamp(counts, -SVL_ADC_MIDDLE, SVL_ADC_MIDDLE - 1));
}

void svl_generator_set_duty(struct svl_generator *self, float duty)
{
    self->pwm_duty = (uint16_t)svl_round(SVL_FULL_DUTY * svl_clamp(duty, 0.0f, 1.0f));
}
