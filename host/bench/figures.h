/* A benchmark's results on stdout, as a table or as one JSON object. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct svl_bench_figure {
    const char *key;
    double value; /* NAN: not measured */
    int decimals;
    const char *meaning;
};

void svl_bench_print(const struct svl_bench_figure *figures, size_t count, bool as_json);
