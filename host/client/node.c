/* A client for a drive of this process. */
#include "host/client/links.h"

#include <stdio.h>

#include "host/setup/keys.h"
#include "host/words/words.h"

static enum svl_client_result read_value(void *link, struct svl_entry entry,
                                         struct svl_client_value *value, struct svl_error *error)
{
    (void)error;
    value->raw = svl_node_read(link, entry);
    if (entry.row->type == SVL_TYPE_STR) {
        const struct svl_node *node = link;
        const struct svl_octets octets = svl_octets_read(&node->drive.dictionary, entry.row);
        (void)snprintf(value->text, sizeof value->text, "%s",
                       svl_key_octets(entry.row, octets).text);
    }
    return SVL_CLIENT_DONE;
}

static enum svl_client_result write_value(void *link, struct svl_entry entry, int64_t raw,
                                          struct svl_error *error)
{
    struct svl_node *node = link;
    const uint32_t failures = node->drive.store_failures;
    const enum svl_refusal refusal = svl_node_write(node, entry, raw);
    if (refusal != SVL_ACCEPTED) {
        return svl_client_refused(error, "%s",
                                  svl_refusal_words(node->model, entry, refusal, raw).text);
    }
    return node->drive.store_failures > failures
               ? svl_client_refused(error, "the drive's storage has failed")
               : SVL_CLIENT_DONE;
}

struct svl_client svl_client_of_node(struct svl_node *node)
{
    static const struct svl_client_calls CALLS = {.read = read_value, .write = write_value};
    return (struct svl_client){.model = node->model, .calls = &CALLS, .link = node};
}
