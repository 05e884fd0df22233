/* One line on a terminal that tells how far a long job is. Anything but a terminal gets nothing. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct svl_meter {
    bool is_on_terminal;
    bool is_shown;
    int64_t due_ns;
};

/* For stderr. A zeroed meter shows nothing. */
struct svl_meter svl_meter_open(void);

/* "reading 120 of 480". The line goes when all is done. */
void svl_meter_show(struct svl_meter *self, const char *job, size_t done, size_t all);

void svl_meter_clear(struct svl_meter *self);
