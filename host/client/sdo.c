#include "host/client/sdo.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/client/aborts.h"
#include "host/describe/identity.h"
#include "host/network/waiting.h"
#include "host/setup/keys.h"

struct sdo_client {
    struct svl_sdo_carrier carrier;
    const struct svl_model *model;
    struct svl_client_route route;
};

struct upload {
    uint8_t bytes[sizeof((struct svl_client_value *)0)->text - 1];
    size_t size; /* of what was kept */
    bool is_sized;
};

static unsigned kind_of(const struct svl_sdo_answer *answer)
{
    return svl_sdo_command_of(answer->bytes) << SVL_SDO_COMMAND_SHIFT;
}

/* Anything else is left from an attempt that timed out. */
static bool answers(const struct svl_sdo_answer *answer, const uint8_t *request,
                    enum svl_sdo_response wanted)
{
    const unsigned kind = kind_of(answer);
    if (answer->size < SVL_SDO_BYTES || (kind != wanted && kind != SVL_SDO_ABORT_BYTE)) {
        return false;
    }
    return wanted == SVL_SDO_SEGMENT_UPLOADED
               ? kind == SVL_SDO_ABORT_BYTE ||
                     ((answer->bytes[0] ^ request[0]) & SVL_SEGMENT_TOGGLE) == 0
               : memcmp(answer->bytes + SVL_SDO_INDEX_AT, request + SVL_SDO_INDEX_AT,
                        SVL_SDO_VALUE_AT - SVL_SDO_INDEX_AT) == 0;
}

static enum svl_client_result ask(const struct sdo_client *self, const uint8_t *request,
                                  enum svl_sdo_response wanted, struct svl_sdo_answer *answer,
                                  struct svl_error *error)
{
    const struct svl_sdo_carrier *carrier = &self->carrier;
    const struct svl_client_route *route = &self->route;
    const int64_t deadline_ns = svl_deadline_in(route->timeout_ms);
    (void)svl_fail(error,
                   carrier->is_can ? "no answer from CANopen node %d on %s; check --node and the "
                                     "bit rate, and that the node is not stopped"
                                   : "no answer in the mailbox of EtherCAT slave %d on %s",
                   route->station, route->target);
    bool is_alive = carrier->send(carrier->context, request, error);
    do {
        is_alive = is_alive && carrier->receive(carrier->context, deadline_ns, answer, error);
    } while (is_alive && !answers(answer, request, wanted));
    if (!is_alive) {
        return SVL_CLIENT_SILENCE;
    }
    if (kind_of(answer) == SVL_SDO_ABORT_BYTE) {
        const uint32_t code = svl_get_le32(answer->bytes + SVL_SDO_VALUE_AT);
        return svl_client_refused(error, "abort %08Xh, %s", code, svl_abort_meaning(code));
    }
    return SVL_CLIENT_DONE;
}

static void keep(struct upload *upload, const uint8_t *bytes, size_t count)
{
    const size_t room = sizeof upload->bytes - upload->size;
    count = count < room ? count : room;
    memcpy(upload->bytes + upload->size, bytes, count);
    upload->size += count;
}

static enum svl_client_result upload_segments(const struct sdo_client *self, struct upload *upload,
                                              struct svl_error *error)
{
    for (size_t number = 0; number < SVL_SDO_MAX_BYTES; number++) {
        const uint8_t request[SVL_SDO_BYTES] = {SVL_REQUEST_UPLOAD_SEGMENT
                                                    << SVL_SDO_COMMAND_SHIFT |
                                                (number % 2 != 0 ? SVL_SEGMENT_TOGGLE : 0)};
        struct svl_sdo_answer answer;
        const enum svl_client_result result =
            ask(self, request, SVL_SDO_SEGMENT_UPLOADED, &answer, error);
        if (result != SVL_CLIENT_DONE) {
            return result;
        }
        const size_t unused = answer.bytes[0] >> SVL_SEGMENT_UNUSED_SHIFT & SVL_SEGMENT_UNUSED_MASK;
        keep(upload, answer.bytes + 1, answer.size - 1 - unused);
        if ((answer.bytes[0] & SVL_SEGMENT_IS_LAST) != 0) {
            return SVL_CLIENT_DONE;
        }
    }
    return svl_client_refused(error, "the drive's answer has no end");
}

static enum svl_client_result upload_object(const struct sdo_client *self, uint16_t index,
                                            uint8_t sub, struct upload *upload,
                                            struct svl_error *error)
{
    uint8_t request[SVL_SDO_BYTES] = {
        SVL_REQUEST_UPLOAD << SVL_SDO_COMMAND_SHIFT, [SVL_SDO_SUB_AT] = sub};
    svl_put_le16(request + SVL_SDO_INDEX_AT, index);
    struct svl_sdo_answer answer;
    *upload = (struct upload){0};
    const enum svl_client_result result = ask(self, request, SVL_SDO_UPLOADED, &answer, error);
    if (result != SVL_CLIENT_DONE) {
        return result;
    }
    const uint8_t command = answer.bytes[0];
    upload->is_sized = (command & SVL_SDO_HAS_SIZE) != 0;
    if ((command & SVL_SDO_EXPEDITED) != 0) {
        keep(upload, answer.bytes + SVL_SDO_VALUE_AT,
             upload->is_sized ? svl_sdo_expedited_size(answer.bytes) : SVL_EXPEDITED_BYTES);
        return SVL_CLIENT_DONE;
    }
    /* In a mailbox, the data start in this answer. */
    const size_t whole = svl_get_le32(answer.bytes + SVL_SDO_VALUE_AT);
    const size_t here = answer.size - SVL_SDO_BYTES;
    keep(upload, answer.bytes + SVL_SDO_BYTES, here < whole ? here : whole);
    return self->carrier.is_can || here < whole ? upload_segments(self, upload, error)
                                                : SVL_CLIENT_DONE;
}

static enum svl_client_result read_value(void *link, struct svl_entry entry,
                                         struct svl_client_value *value, struct svl_error *error)
{
    const struct sdo_client *self = link;
    const struct svl_parameter *row = entry.row;
    struct upload upload;
    const enum svl_client_result result =
        upload_object(self, svl_entry_index(self->model, entry), row->sub, &upload, error);
    if (row->type == SVL_TYPE_STR) {
        const struct svl_octets octets = {upload.bytes,
                                          result == SVL_CLIENT_DONE ? upload.size : 0};
        (void)snprintf(value->text, sizeof value->text, "%s", svl_key_octets(row, octets).text);
    } else if (result == SVL_CLIENT_DONE && upload.is_sized && upload.size != svl_row_bytes(row)) {
        return svl_client_refused(error, "it has %zu bytes in the drive, and %zu in the model",
                                  upload.size, svl_row_bytes(row));
    } else {
        value->raw = svl_type_widen(row->type, svl_get_le32(upload.bytes));
    }
    return result;
}

static enum svl_client_result write_value(void *link, struct svl_entry entry, int64_t raw,
                                          struct svl_error *error)
{
    const struct sdo_client *self = link;
    const size_t unused = SVL_EXPEDITED_BYTES - svl_type_bytes(entry.row->type);
    const size_t flags = unused << SVL_SDO_UNUSED_SHIFT | SVL_SDO_EXPEDITED | SVL_SDO_HAS_SIZE;
    uint8_t request[SVL_SDO_BYTES] = {
        (uint8_t)(SVL_REQUEST_DOWNLOAD << SVL_SDO_COMMAND_SHIFT | flags), [SVL_SDO_SUB_AT] =
                                                                              entry.row->sub};
    svl_put_le16(request + SVL_SDO_INDEX_AT, svl_entry_index(self->model, entry));
    svl_put_le32(request + SVL_SDO_VALUE_AT, (uint32_t)raw & UINT32_MAX >> 8 * unused);
    struct svl_sdo_answer answer;
    return ask(self, request, SVL_SDO_DOWNLOADED, &answer, error);
}

static void close_link(void *link)
{
    struct sdo_client *self = link;
    self->carrier.close(self->carrier.context);
    free(self);
}

static enum svl_client_result check_identity(const struct svl_client *client, uint8_t sub,
                                             const char *name, struct svl_error *error)
{
    const struct svl_entry entry = svl_find_object(client->model, SVL_IDENTITY_INDEX, sub);
    struct svl_client_value value;
    const enum svl_client_result result =
        entry.row != NULL ? svl_client_read(client, entry, &value, error) : SVL_CLIENT_REFUSED;
    if (result == SVL_CLIENT_DONE && (uint32_t)value.raw != entry.row->factory) {
        return svl_client_refused(error,
                                  "the drive's %s is %08Xh, and that of %s is %08Xh; check "
                                  "--model, or give --ignore-identity",
                                  name, (uint32_t)value.raw, client->model->name,
                                  entry.row->factory);
    }
    /* The product code is optional. */
    return result == SVL_CLIENT_SILENCE ? result : SVL_CLIENT_DONE;
}

enum svl_client_result svl_client_open_sdo(struct svl_client *client,
                                           struct svl_sdo_carrier carrier,
                                           const struct svl_client_route *route,
                                           struct svl_error *error)
{
    static const struct svl_client_calls CALLS = {.read = read_value,
                                                  .write = write_value,
                                                  .close = close_link,
                                                  .address_flag = SVL_HAS_OBJECT};
    struct sdo_client *self = malloc(sizeof *self);
    if (self == NULL) {
        carrier.close(carrier.context);
        return svl_client_refused(error, "out of memory");
    }
    *self = (struct sdo_client){carrier, client->model, *route};
    client->calls = &CALLS;
    client->link = self;
    if (route->ignores_identity) {
        return SVL_CLIENT_DONE;
    }
    const enum svl_client_result result =
        check_identity(client, SVL_IDENTITY_VENDOR_ID, "vendor id", error);
    return result != SVL_CLIENT_DONE
               ? result
               : check_identity(client, SVL_IDENTITY_PRODUCT_CODE, "product code", error);
}
