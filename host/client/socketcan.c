/* A CANopen client on a CAN interface of the kernel, which has its bit rate already. */
#include "host/client/sdo.h"

#include <linux/can.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/links/socketcan.h"
#include "host/network/waiting.h"

struct socketcan_client {
    int socket;
    canid_t node_id;
};

static bool send_request(void *context, const uint8_t request[SVL_SDO_BYTES],
                         struct svl_error *error)
{
    const struct socketcan_client *self = context;
    struct can_frame frame = {.can_id = SVL_SDO_REQUEST_ID + self->node_id, .len = SVL_SDO_BYTES};
    memcpy(frame.data, request, SVL_SDO_BYTES);
    return write(self->socket, &frame, sizeof frame) == sizeof frame ||
           svl_fail(error, "cannot send a CAN frame: %s; check that the interface is up",
                    strerror(errno));
}

static bool receive_answer(void *context, int64_t deadline_ns, struct svl_sdo_answer *answer,
                           struct svl_error *error)
{
    (void)error;
    const struct socketcan_client *self = context;
    struct can_frame frame;
    while (svl_await_input(self->socket, deadline_ns) &&
           read(self->socket, &frame, sizeof frame) == sizeof frame) {
        if (frame.can_id == SVL_SDO_REPLY_ID + self->node_id && frame.len == SVL_SDO_BYTES) {
            answer->size = frame.len;
            memcpy(answer->bytes, frame.data, answer->size);
            return true;
        }
    }
    return false;
}

static void close_socket(void *context)
{
    struct socketcan_client *self = context;
    close(self->socket);
    free(self);
}

enum svl_client_result svl_client_adopt_can_socket(struct svl_client *client, int socket,
                                                   const struct svl_client_route *route,
                                                   struct svl_error *error)
{
    struct socketcan_client *self = malloc(sizeof *self);
    if (self == NULL) {
        close(socket);
        return svl_client_refused(error, "out of memory");
    }
    *self = (struct socketcan_client){socket, (canid_t)route->station};
    const struct svl_sdo_carrier carrier = {self, send_request, receive_answer, close_socket,
                                            .is_can = true};
    return svl_client_open_sdo(client, carrier, route, error);
}

enum svl_client_result svl_client_open_socketcan(struct svl_client *client,
                                                 const struct svl_client_route *route,
                                                 struct svl_error *error)
{
    int socket = -1;
    return svl_socketcan_join(route->target, &socket, error)
               ? svl_client_adopt_can_socket(client, socket, route, error)
               : SVL_CLIENT_REFUSED;
}
