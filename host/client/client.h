/*
 * A drive at the far end of a link, virtual or real: raw values in and out, by the documented
 * protocol alone. A refusal and a silence both come with their cause in words.
 */
#pragma once

#include "firmware/dictionary/lookup.h"
#include "host/base/error.h"

enum svl_client_result {
    SVL_CLIENT_DONE,
    SVL_CLIENT_REFUSED,
    SVL_CLIENT_SILENCE, /* no answer, or none that makes sense */
};

struct svl_client_value {
    int64_t raw;
    char text[256]; /* of an SVL_TYPE_STR */
};

/* What each link does. One call is one attempt. */
struct svl_client_calls {
    enum svl_client_result (*read)(void *link, struct svl_entry entry,
                                   struct svl_client_value *value, struct svl_error *error);
    enum svl_client_result (*write)(void *link, struct svl_entry entry, int64_t raw,
                                    struct svl_error *error);
    void (*gather)(void *link); /* optional: many reads follow, with no write between */
    void (*close)(void *link);  /* optional */
    uint16_t address_flag;      /* that a row needs on this link; 0 if any row will do */
};

struct svl_client {
    const struct svl_model *model; /* of a family with two buses: that of the drive's */
    const struct svl_client_calls *calls;
    void *link;
    unsigned retries; /* after a silence; a write that sets something off gets none */
};

/* Whether the row has an address on this link. */
bool svl_client_reaches(const struct svl_client *self, const struct svl_parameter *row);
bool svl_client_check_reach(const struct svl_client *self, struct svl_entry entry,
                            struct svl_error *error);

enum svl_client_result svl_client_read(const struct svl_client *self, struct svl_entry entry,
                                       struct svl_client_value *value, struct svl_error *error);

enum svl_client_result svl_client_write(const struct svl_client *self, struct svl_entry entry,
                                        int64_t raw, struct svl_error *error);

/* Tells the link that many reads follow, so that it may fetch them at once. */
void svl_client_gather(const struct svl_client *self);

void svl_client_close(struct svl_client *self);

/* For `return svl_client_refused(error, "...")` in a link. */
#define svl_client_refused(error, ...) ((void)svl_fail(error, __VA_ARGS__), SVL_CLIENT_REFUSED)
#define svl_client_silence(error, ...) ((void)svl_fail(error, __VA_ARGS__), SVL_CLIENT_SILENCE)
