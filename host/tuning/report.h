/* What a study found, as rows of text for the terminal and the page, and as JSON. */
#pragma once

#include <cjson/cJSON.h>
#include <stdio.h>

#include "host/tuning/study.h"

enum {
    SVL_REPORT_ROWS = 12
};

/* The second value is empty where only one applies. */
struct svl_report_row {
    const char *label;
    char values[2][96];
};

struct svl_report {
    const struct svl_session *session;
    const struct svl_study *study;
    const char *rig;
    bool tuned;
    size_t row_count;
    struct svl_report_row rows[SVL_REPORT_ROWS];
};

/* Once the first four members are filled in. */
void svl_report_compose(struct svl_report *self);

void svl_report_print(const struct svl_report *self);
void svl_report_print_json(const struct svl_report *self);

/* What that prints. */
cJSON *svl_report_json(const struct svl_report *self);

/* Adds "rows", "parameters" and "plots" to it. */
void svl_report_add_plots(const struct svl_report *self, cJSON *root);

cJSON *svl_change_json(const struct svl_model *model, const struct svl_change *change);

/* The changes as `--set KEY=VALUE` options, on one line with no end. */
void svl_report_write_options(const struct svl_report *self, FILE *file);
