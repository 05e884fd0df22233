/* The members of a request's JSON body. Each refusal is a 400 that names the member. */
#pragma once

#include "host/http/exchange.h"

/* Refuses a member that comes twice, or that is not in the list, which ends with NULL. */
bool svl_body_check_members(struct svl_exchange *exchange, const char *const *names);

bool svl_body_boolean(struct svl_exchange *exchange, const char *name, bool *value);

bool svl_body_number(struct svl_exchange *exchange, const char *name, double least, double most,
                     double *value);

/* A whole number from 0 to `most`. The value stays as it is if the member is absent. */
bool svl_body_optional_count(struct svl_exchange *exchange, const char *name, unsigned most,
                             unsigned *value);

/* These two leave the value as it is, too. The names end with NULL. */
bool svl_body_optional_number(struct svl_exchange *exchange, const char *name, double least,
                              double most, double *value);
bool svl_body_optional_choice(struct svl_exchange *exchange, const char *name,
                              const char *const *names, int *index);
