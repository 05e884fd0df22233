/* The report that CI servers read: one test case for each scenario. */
#pragma once

#include <stdio.h>

#include "host/scenario/outcome.h"

void svl_junit_write(FILE *file, const struct svl_outcome *outcomes, size_t count);
