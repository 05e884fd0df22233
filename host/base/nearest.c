#include "host/base/nearest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum {
    COMPARED_LENGTH = 64
};

static int fold(char letter)
{
    return letter == '.' || letter == '-' ? '_' : tolower((unsigned char)letter);
}

int svl_names_compare(const char *a, const char *b)
{
    while (*a != '\0' && fold(*a) == fold(*b)) {
        a++;
        b++;
    }
    return fold(*a) - fold(*b);
}

int svl_name_index(const char *name, const char *const *names)
{
    for (int i = 0; names[i] != NULL; i++) {
        if (svl_names_match(name, names[i])) {
            return i;
        }
    }
    return -1;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Letters to add, drop or change, and neighbours to swap. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    unsigned char cost[COMPARED_LENGTH + 1][COMPARED_LENGTH + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                best = least(cost[i - 1][j], cost[i][j - 1]) + 1;
                best = least(best, cost[i - 1][j - 1] + (size_t)(fold(a[i - 1]) != fold(b[j - 1])));
            }
            if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) &&
                fold(a[i - 2]) == fold(b[j - 1])) {
                best = least(best, cost[i - 2][j - 2] + 1u);
            }
            cost[i][j] = (unsigned char)best;
        }
    }
    return cost[a_length][b_length];
}

/* A name that only lacks its end, such as its unit, is as near as one with a wrong letter. */
static size_t distance(const char *wanted, const char *name)
{
    const size_t wanted_length = strnlen(wanted, COMPARED_LENGTH);
    const size_t name_length = strnlen(name, COMPARED_LENGTH);
    const size_t whole = edit_distance(wanted, wanted_length, name, name_length);
    if (wanted_length < 3 || wanted_length >= name_length) {
        return whole;
    }
    return least(whole, edit_distance(wanted, wanted_length, name, wanted_length) + 1);
}

void svl_nearest_offer(struct svl_nearest *self, const char *name)
{
    const size_t found = distance(self->wanted, name);
    if (self->best[0] == '\0' || found < self->distance) {
        (void)snprintf(self->best, sizeof self->best, "%s", name);
        self->distance = found;
    }
}

void svl_nearest_offer_all(struct svl_nearest *self, const char *const *names)
{
    for (; *names != NULL; names++) {
        svl_nearest_offer(self, *names);
    }
}

void svl_nearest_explain(const struct svl_nearest *self, const char *what, struct svl_error *error)
{
    svl_fail(error, "unknown %s \"%.200s\"", what, self->wanted);
    if (self->best[0] != '\0') {
        svl_error_append(error, "; did you mean \"%s\"?", self->best);
    }
}

bool svl_name_choose(const char *name, const char *const *names, const char *what, int *index,
                     struct svl_error *error)
{
    const int found = svl_name_index(name, names);
    if (found < 0) {
        struct svl_nearest nearest = {.wanted = name};
        svl_nearest_offer_all(&nearest, names);
        svl_nearest_explain(&nearest, what, error);
        return false;
    }
    *index = found;
    return true;
}
