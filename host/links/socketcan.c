#include "host/links/socketcan.h"

#include <errno.h>
#include <linux/can.h>
#include <net/if.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    FRAMES_PER_TURN = 64 /* so that a flood cannot shut the other links out */
};

struct socketcan {
    int socket;
    const char *interface;
    struct svl_can_hub *hub;
    struct svl_can_client client;
};

static void complain(const struct socketcan *self, const char *what)
{
    svl_log_line(self->hub->clock->log,
                 "SocketCAN: cannot %s on %s: %s; check that it is up, and that another node "
                 "acknowledges",
                 what, self->interface, strerror(errno));
}

static void hear(void *context, const struct svl_can_passage *passage)
{
    const struct socketcan *self = context;
    const struct svl_can_frame *frame = &passage->frame;
    struct can_frame raw = {
        .can_id =
            frame->id | (frame->extended ? CAN_EFF_FLAG : 0) | (frame->remote ? CAN_RTR_FLAG : 0),
        .len = frame->size,
    };
    memcpy(raw.data, frame->data, frame->size);
    if (write(self->socket, &raw, sizeof raw) < 0) {
        complain(self, "send");
    }
}

static void pass_on(struct socketcan *self, const struct can_frame *raw)
{
    const bool extended = (raw->can_id & CAN_EFF_FLAG) != 0;
    struct svl_can_frame frame = {
        .id = raw->can_id & (extended ? CAN_EFF_MASK : CAN_SFF_MASK),
        .size = raw->len < SVL_CAN_DATA_BYTES ? raw->len : SVL_CAN_DATA_BYTES,
        .remote = (raw->can_id & CAN_RTR_FLAG) != 0,
        .extended = extended,
    };
    memcpy(frame.data, raw->data, frame.size);
    svl_can_hub_send(self->hub, &self->client, &frame);
}

static void serve(void *context, const struct svl_watch *watch)
{
    struct socketcan *self = context;
    if (svl_watch_events(watch, self->socket) == 0) {
        return;
    }
    for (size_t i = 0; i < FRAMES_PER_TURN && svl_can_hub_is_ready(self->hub); i++) {
        struct can_frame raw;
        const ssize_t size = read(self->socket, &raw, sizeof raw);
        if (size < 0 && errno != EAGAIN && errno != EINTR) {
            complain(self, "receive");
        }
        if (size != sizeof raw) {
            return;
        }
        if ((raw.can_id & CAN_ERR_FLAG) == 0) {
            pass_on(self, &raw);
        }
    }
}

static void watch_link(void *context, struct svl_watch *watch)
{
    const struct socketcan *self = context;
    if (svl_can_hub_is_ready(self->hub)) {
        svl_watch_add(watch, self->socket, POLLIN);
    }
}

static void close_link(void *context)
{
    struct socketcan *self = context;
    close(self->socket);
    free(self);
}

bool svl_socketcan_link_adopt(struct svl_server_link *link, int socket, const char *interface,
                              struct svl_can_hub *hub, struct svl_error *error)
{
    struct socketcan *self = malloc(sizeof *self);
    if (self == NULL) {
        close(socket);
        return svl_fail(error, "out of memory");
    }
    *self = (struct socketcan){socket, interface, hub, {.context = self, .hear = hear}};
    svl_can_hub_join(hub, &self->client);
    svl_log_line(hub->clock->log, "SocketCAN on %s", interface);
    *link = (struct svl_server_link){self, watch_link, serve, close_link};
    return true;
}

bool svl_socketcan_join(const char *interface, int *joined, struct svl_error *error)
{
    const struct sockaddr_can address = {.can_family = AF_CAN,
                                         .can_ifindex = (int)if_nametoindex(interface)};
    if (address.can_ifindex == 0) {
        return svl_fail(error,
                        "there is no interface %s; make one with `ip link add %s up type vcan`, "
                        "or use --slcan or --socketcand",
                        interface, interface);
    }
    const int descriptor = socket(PF_CAN, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, CAN_RAW);
    if (descriptor < 0) {
        return svl_fail(error, "cannot open a CAN socket for %s: %s; use --slcan or --socketcand",
                        interface, strerror(errno));
    }
    if (bind(descriptor, (const struct sockaddr *)&address, sizeof address) != 0) {
        (void)svl_fail(error, "%s cannot be joined as a CAN interface: %s", interface,
                       strerror(errno));
        close(descriptor);
        return false;
    }
    *joined = descriptor;
    return true;
}

bool svl_socketcan_link_open(struct svl_server_link *link, const char *interface,
                             struct svl_can_hub *hub, struct svl_error *error)
{
    int descriptor = -1;
    return svl_socketcan_join(interface, &descriptor, error) &&
           svl_socketcan_link_adopt(link, descriptor, interface, hub, error);
}
