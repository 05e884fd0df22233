/*
 * Names as people type them: whether two are the same, and which valid one was meant.
 *
 * Letter case never counts, and '_', '.' and '-' are one character.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "host/base/error.h"

/* Orders names as strcmp does. */
int svl_names_compare(const char *a, const char *b);

static inline bool svl_names_match(const char *a, const char *b)
{
    return svl_names_compare(a, b) == 0;
}

/* The position of the name in a list that ends with NULL, or -1. */
int svl_name_index(const char *name, const char *const *names);

/* A search among names offered one by one. Start it as `{.wanted = name}`. */
struct svl_nearest {
    const char *wanted;
    char best[96]; /* a copy; the first of equally near ones; empty until one is offered */
    size_t distance;
};

void svl_nearest_offer(struct svl_nearest *self, const char *name);

/* Offers each of a list that ends with NULL. */
void svl_nearest_offer_all(struct svl_nearest *self, const char *const *names);

/* Fails with `unknown WHAT "wanted"; did you mean "best"?`. */
void svl_nearest_explain(const struct svl_nearest *self, const char *what, struct svl_error *error);

/* Finds the name in a list that ends with NULL, or fails as above. */
bool svl_name_choose(const char *name, const char *const *names, const char *what, int *index,
                     struct svl_error *error);
