/* The signals that scenarios and HTTP can put on a drive's command inputs, described once. */
#pragma once

#include "host/base/error.h"
#include "sim/node.h"

struct svl_signal_field {
    const char *name;
    double least;
    double most;
    bool whole;
    bool optional; /* then it is 0 */
};

enum {
    SVL_MOST_SIGNAL_FIELDS = 3
};

struct svl_signal {
    double fields[SVL_MOST_SIGNAL_FIELDS];
    int format; /* of pulses: an index into svl_pulse_formats, or SVL_DRIVES_OWN_FORMAT */
};

struct svl_signal_kind {
    const char *name;
    const char *const *keys; /* its fields' names and any "format", ended by NULL */
    struct svl_signal_field fields[SVL_MOST_SIGNAL_FIELDS];
    size_t setting; /* a model has the input if a parameter is tied to this member */
    void (*apply)(struct svl_generator *generator, const struct svl_signal *signal);
};

extern const struct svl_signal_kind svl_signal_pulses;
extern const struct svl_signal_kind svl_signal_analog;
extern const struct svl_signal_kind svl_signal_pwm;

/* In the order of enum svl_pulse_format, and ended by NULL. */
extern const char *const svl_pulse_formats[];

bool svl_signal_check_model(const struct svl_signal_kind *kind, const struct svl_model *model,
                            struct svl_error *error);
