/* The members of a request's JSON body. Each refusal is a 400 that names the member. */
#pragma once

#include "host/http/exchange.h"

/* NULL if the body has none of exactly that name. */
static inline const cJSON *svl_body_member(const struct svl_exchange *exchange, const char *name)
{
    return cJSON_GetObjectItemCaseSensitive(exchange->body, name);
}

static inline bool svl_body_has(const struct svl_exchange *exchange, const char *name)
{
    return svl_body_member(exchange, name) != NULL;
}

/* Refuses a member that comes twice, or that is not in the list, which ends with NULL. */
bool svl_body_check_members(struct svl_exchange *exchange, const char *const *names);

bool svl_body_boolean(struct svl_exchange *exchange, const char *name, bool *value);

bool svl_body_number(struct svl_exchange *exchange, const char *name, double least, double most,
                     double *value);
bool svl_body_whole_number(struct svl_exchange *exchange, const char *name, double least,
                           double most, double *value);

/* These leave the value as it is if the member is absent. A count is whole, and from 0. */
bool svl_body_optional_boolean(struct svl_exchange *exchange, const char *name, bool *value);
bool svl_body_optional_count(struct svl_exchange *exchange, const char *name, unsigned most,
                             unsigned *value);
bool svl_body_optional_number(struct svl_exchange *exchange, const char *name, double least,
                              double most, double *value);

/* The names end with NULL. */
bool svl_body_optional_choice(struct svl_exchange *exchange, const char *name,
                              const char *const *names, int *index);
