#include "host/bench/figures.h"

#include <math.h>
#include <stdio.h>

void svl_bench_print(const struct svl_bench_figure *figures, size_t count, bool as_json)
{
    for (size_t i = 0; i < count; i++) {
        const struct svl_bench_figure *figure = &figures[i];
        char value[32];
        (void)snprintf(value, sizeof value, "%.*f", figure->decimals, figure->value);
        const bool is_known = isfinite(figure->value);
        if (as_json) {
            printf("%s\"%s\":%s%s", i == 0 ? "{" : ",", figure->key, is_known ? value : "null",
                   i + 1 == count ? "}\n" : "");
        } else {
            printf("%-26s %8s  %s\n", figure->key, is_known ? value : "-", figure->meaning);
        }
    }
}
