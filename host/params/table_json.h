/* A model's table as JSON. */
#pragma once

#include <cjson/cJSON.h>

#include "sim/node.h"

/* The columns of `params list`, in their order. Some factory values follow the node's motor. */
cJSON *svl_row_json(const struct svl_node *node, const struct svl_parameter *row);

/* Every row but the headings, with all that an editor needs: see docs/http.md. */
cJSON *svl_table_json(const struct svl_node *node);

/* For a row of numbers. Raw JSON, so that an f32 keeps its short spelling. */
cJSON *svl_value_json(const struct svl_parameter *row, int64_t raw);

/* What a row of SVL_TYPE_STR holds now. */
cJSON *svl_text_json(const struct svl_node *node, const struct svl_parameter *row);
