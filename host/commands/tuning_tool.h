/* What the commands `bode` and `tune` share: their options, and the way from those to a report. */
#pragma once

#include "host/cli/options.h"
#include "host/setup/model_options.h"
#include "host/tuning/design.h"

/* clang-format off */
#define SVL_TOOL_OPTIONS(page)                                                                     \
    {"--model", "M", .help = "The model, or an ESI or EDS file (default: " SVL_DEFAULT_MODEL ")"}, \
    SVL_IMPORT_OPTIONS,                                                                            \
    {"--rig", "NAME|FILE", .help = "The machine (default: the model's bare motor)"},               \
    {"--set", "KEY=VALUE", .help = "Start with this raw value stored", .repeatable = true},        \
    {"--axis", "N", .help = "The axis, counted from 0 (default: 0)"},                              \
    {"--travel", "TURNS", .help = "How far the shaft may go to each side (default: 2)"},           \
    {"--json", .help = "Print the figures as JSON"},                                               \
    {"--plot", "FILE.html", .help = "Where the plot page goes (default: " page ")"}
/* clang-format on */

/* Tunes for the goal, or with none only measures. Returns the exit status. */
int svl_tool_run(const struct svl_arguments *arguments, const struct svl_goal *goal,
                 const char *default_page);
