/* A report as a plot page: its figures, the settling, both loops and the mechanics. */
#pragma once

#include "host/tuning/report.h"

void svl_page_write(FILE *file, const struct svl_report *report);

/* So that no page of an earlier run is taken for this one's. */
void svl_page_write_failure(FILE *file, const char *cause);
