/*
 * A signal generator on a drive's command inputs: a pulse train, a voltage and a PWM duty.
 *
 * The train is simulated edge by edge on its two wires, and counted as the drive's timer is set up
 * to count. So a train in another format than the drive's does what it would do on a bench.
 */
#pragma once

#include "firmware/base/board.h"

enum {
    SVL_FASTEST_PULSES_HZ = 16000000,
    SVL_DRIVES_OWN_FORMAT = -1,
};

struct svl_pulse_train {
    int64_t count;      /* its sign is the direction; in quadrature, each edge is one */
    uint32_t rate_hz;   /* of those counts */
    uint32_t reversals; /* how often the same count follows again, each time the other way */
    int format;         /* enum svl_pulse_format, or SVL_DRIVES_OWN_FORMAT */
};

struct svl_generator {
    struct svl_pulse_train train;
    int64_t left;   /* of this run of the train */
    uint32_t phase; /* towards the next count, where SVL_TICK_HZ is one */
    uint8_t wires;
    uint16_t counter;
    bool filtered_out;
    int16_t analog_adc;
    uint16_t pwm_duty;
};

/* It replaces a train that is still going out. A count of zero just ends that one. */
void svl_generator_send(struct svl_generator *self, struct svl_pulse_train train);

void svl_generator_set_voltage(struct svl_generator *self, float input_v);
void svl_generator_set_duty(struct svl_generator *self, float duty);

/* Each tick: fills in the pulse counter and the analog and PWM inputs. */
void svl_generator_sample(struct svl_generator *self, const struct svl_pulse_counter *counter,
                          struct svl_sample *sample);
