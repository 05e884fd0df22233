#include "host/import/candidates.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/base/nearest.h"
#include "host/import/values.h"

enum {
    ROOM_FOR_THE_LAST_WORDS = 200
};

/* From the closest reading of what the user wrote to the loosest. */
enum reading {
    AS_NAME_OR_PRODUCT,
    AS_REVISION,
    AS_PAIR,
    AS_PART_OF_NAME,
    AS_ANY
};

struct search {
    const struct svl_candidate *list;
    size_t count;
    const char *wanted;
    enum reading reading;
};

static bool is_number(const char *text, uint32_t number)
{
    int64_t value = 0;
    return svl_scan_whole(text, &value) && value == number;
}

static bool is_called(const struct svl_candidate *candidate, const char *text)
{
    return svl_names_match(candidate->name, text) || svl_names_match(candidate->long_name, text) ||
           is_number(text, candidate->product);
}

static bool is_pair(const struct svl_candidate *candidate, const char *text)
{
    const char *colon = strrchr(text, ':');
    char first[256];
    (void)snprintf(first, sizeof first, "%.*s", colon != NULL ? (int)(colon - text) : 0, text);
    return colon != NULL && is_called(candidate, first) &&
           is_number(colon + 1, candidate->revision);
}

static bool matches(const struct search *search, const struct svl_candidate *candidate)
{
    switch (search->reading) {
    case AS_NAME_OR_PRODUCT:
        return is_called(candidate, search->wanted);
    case AS_REVISION:
        return is_number(search->wanted, candidate->revision);
    case AS_PAIR:
        return is_pair(candidate, search->wanted);
    case AS_PART_OF_NAME:
        return strcasestr(candidate->name, search->wanted) != NULL ||
               strcasestr(candidate->long_name, search->wanted) != NULL;
    default:
        return true;
    }
}

static bool are_alike(const struct svl_candidate *a, const struct svl_candidate *b)
{
    return a->product == b->product && a->revision == b->revision && strcmp(a->name, b->name) == 0;
}

/* How many match, and the first. Repeats of the first do not count, as nothing tells them apart. */
static size_t find(const struct search *search, bool only_drives, size_t *first)
{
    size_t found = 0;
    for (size_t i = 0; i < search->count; i++) {
        const struct svl_candidate *candidate = &search->list[i];
        if ((candidate->is_drive || !only_drives) && matches(search, candidate) &&
            (found == 0 || !are_alike(candidate, &search->list[*first]))) {
            *first = found++ == 0 ? i : *first;
        }
    }
    return found;
}

static bool list_drives(const struct search *search, struct svl_error *error)
{
    const char *joint = " ";
    size_t left_out = 0;
    for (size_t i = 0; i < search->count; i++) {
        const struct svl_candidate *candidate = &search->list[i];
        if (!candidate->is_drive || !matches(search, candidate)) {
            continue;
        }
        if (strlen(error->message) + ROOM_FOR_THE_LAST_WORDS > sizeof error->message) {
            left_out++;
            continue;
        }
        svl_error_append(error, "%s%.60s (0x%08" PRIX32 ":0x%08" PRIX32 ")", joint, candidate->name,
                         candidate->product, candidate->revision);
        joint = ", ";
    }
    if (left_out > 0) {
        svl_error_append(error, ", and %zu more; part of a name narrows the list", left_out);
    }
    return false;
}

bool svl_candidates_choose(const struct svl_candidate *list, size_t count, const char *wanted,
                           const char *path, size_t *chosen, struct svl_error *error)
{
    const struct svl_place place = {path, 0};
    const struct search all = {list, count, wanted, AS_ANY};
    if (find(&all, true, chosen) == 0) {
        return svl_fail_at(error, place,
                           "the file has no CiA 402 device: of its %zu, none names that profile "
                           "or has a controlword and a statusword",
                           count);
    }
    struct search search = {list, count, wanted, wanted != NULL ? AS_NAME_OR_PRODUCT : AS_ANY};
    while (find(&search, false, chosen) == 0) {
        search.reading++;
    }
    const size_t drives = find(&search, true, chosen);
    if (wanted != NULL && (search.reading == AS_ANY || drives == 0)) {
        svl_error_set(error, place, "%s \"%.100s\"; its CiA 402 devices are",
                      drives == 0 ? "there is no CiA 402 device among those that match"
                                  : "the file has no device",
                      wanted);
        return list_drives(&all, error);
    }
    if (drives > 1) {
        svl_error_set(error, place,
                      "%zu CiA 402 devices are in question; choose one with --device "
                      "NAME, CODE, REVISION or CODE:REVISION, of",
                      drives);
        return list_drives(&search, error);
    }
    return true;
}
