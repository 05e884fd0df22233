/*
 * Machine files: the `drives` list, and the options of `serve` under their own names, either at
 * the top level or under `links:`.
 */
#pragma once

#include "host/files/yaml.h"
#include "host/setup/plan.h"

/*
 * Adds the file's drives and options to the plan. `option_names` ends with NULL. Each option is
 * recorded under its name in that list, with its value as written; svl_path_beside() with the
 * pair's place.source makes a path relative to the file.
 */
bool svl_machine_file_load(struct svl_plan *plan, const char *path, const char *const *option_names,
                           struct svl_error *error);

/* The same for a file's text. The name is for messages, and paths start from its folder. */
bool svl_machine_file_parse(struct svl_plan *plan, const char *name, const char *text,
                            const char *const *option_names, struct svl_error *error);

/* Adds the drives of a `drives` list, which scenarios have too. */
bool svl_machine_file_drives(struct svl_plan *plan, const struct svl_yaml *drives,
                             struct svl_error *error);
