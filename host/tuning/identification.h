/* One of the firmware's procedures on a live axis, followed from its start to what it has found. */
#pragma once

#include "host/base/error.h"
#include "host/words/words.h"

enum {
    SVL_MOST_RESULTS = 4
};

/* As users name the procedures. It ends with NULL. */
extern const char *const svl_procedure_names[];

struct svl_result {
    const char *label;
    const char *unit;
    double value;
    struct svl_entry entry; /* the parameter that has taken it; no row if the model has none */
    int64_t before;
    int64_t after;
};

/* A zeroed one has never been started. */
struct svl_identification {
    const char *name; /* of the procedure */
    enum svl_action action;
    bool runs;
    bool has_begun;
    enum svl_verdict verdict;
    struct svl_result results[SVL_MOST_RESULTS];
    size_t result_count;
};

/* `procedure` is a place in the names. Fails with what keeps the axis from starting. */
bool svl_identification_start(struct svl_identification *self, struct svl_node *node, unsigned axis,
                              int procedure, struct svl_error *error);

/* While it runs, about once a millisecond of the machine's time. */
void svl_identification_tend(struct svl_identification *self, const struct svl_node *node,
                             unsigned axis);
