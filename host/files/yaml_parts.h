/* What yaml_tree.c hands off as it builds a tree. Everyone else uses yaml.h. */
#pragma once

#include <yaml.h>

#include "host/files/yaml.h"

/* Refuses a key that is given twice, and puts the items of a `<<` merge in its place. */
bool svl_yaml_finish_mapping(struct svl_arena *arena, struct svl_yaml *mapping,
                             struct svl_error *error);

/* Fails with what the parser has tripped over in the text, and with any likely cause. */
bool svl_yaml_explain_syntax(const yaml_parser_t *parser, const char *name, const char *text,
                             struct svl_error *error);
