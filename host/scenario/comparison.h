/* What an `expect` step says about one signal: near, equals, above, below and mask. */
#pragma once

#include "host/files/yaml.h"
#include "host/scenario/gauge.h"

struct svl_comparison {
    struct svl_gauge gauge;
    int64_t mask;  /* 0: there is none */
    double lowest; /* both bounds are allowed */
    double highest;
    const char *text;   /* in place of the bounds, for a parameter that holds text */
    const char *wanted; /* in words: "shaft.speed_rpm near 600 ± 3" */
};

/* From the body of a step that has a `signal`. One that could never hold is refused. */
bool svl_comparison_read(struct svl_comparison *self, struct svl_gauge_scope scope,
                         const struct svl_yaml *body, struct svl_error *error);

bool svl_comparison_holds(const struct svl_comparison *self, const struct svl_assembly *assembly);

/* Appends the signal's present value to the message. */
void svl_comparison_tell(const struct svl_comparison *self, const struct svl_assembly *assembly,
                         struct svl_error *message);
