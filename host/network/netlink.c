#include "host/network/netlink.h"

#include <assert.h>
#include <errno.h>
#include <net/if.h>
#include <stdint.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/rtnetlink.h>
#include <linux/veth.h>

/* Netlink speaks in the host's own structs and byte order. */
struct request {
    struct nlmsghdr header;
    struct ifinfomsg link;
    uint8_t attributes[256];
};

static uint8_t *end_of(struct request *self)
{
    return (uint8_t *)self + self->header.nlmsg_len;
}

/* Returns its place, for close_nest(). */
static uint8_t *add(struct request *self, uint16_t type, const void *value, size_t size)
{
    const struct rtattr attribute = {.rta_len = (uint16_t)RTA_LENGTH(size), .rta_type = type};
    uint8_t *place = end_of(self);
    assert(self->header.nlmsg_len + RTA_SPACE(size) <= sizeof *self);
    memcpy(place, &attribute, sizeof attribute);
    memcpy(place + sizeof attribute, value, size);
    self->header.nlmsg_len += (uint32_t)RTA_SPACE(size);
    return place;
}

static void add_text(struct request *self, uint16_t type, const char *text)
{
    add(self, type, text, strlen(text) + 1);
}

static uint8_t *open_nest(struct request *self, uint16_t type)
{
    return add(self, type, "", 0);
}

static void close_nest(struct request *self, uint8_t *nest)
{
    const uint16_t length = (uint16_t)(end_of(self) - nest);
    memcpy(nest, &length, sizeof length);
}

static void begin(struct request *self, const char *name, uint16_t flags)
{
    *self = (struct request){.header = {
                                 .nlmsg_len = NLMSG_LENGTH(sizeof self->link),
                                 .nlmsg_type = RTM_NEWLINK,
                                 .nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK | flags,
                             }};
    add_text(self, IFLA_IFNAME, name);
}

static bool submit(const struct request *self)
{
    const int kernel = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
    if (kernel < 0) {
        return false;
    }
    struct {
        struct nlmsghdr header;
        struct nlmsgerr verdict;
    } answer = {0};
    const bool answered = send(kernel, self, self->header.nlmsg_len, 0) >= 0 &&
                          recv(kernel, &answer, sizeof answer, 0) >= 0;
    const int cause = answered ? -answer.verdict.error : errno;
    close(kernel);
    errno = cause;
    return cause == 0;
}

bool svl_netlink_add_veth(const char *name, const char *peer)
{
    struct request request;
    begin(&request, name, NLM_F_CREATE | NLM_F_EXCL);
    uint8_t *info = open_nest(&request, IFLA_LINKINFO);
    add_text(&request, IFLA_INFO_KIND, "veth");
    uint8_t *data = open_nest(&request, IFLA_INFO_DATA);
    uint8_t *other = add(&request, VETH_INFO_PEER, &request.link, sizeof request.link);
    add_text(&request, IFLA_IFNAME, peer);
    close_nest(&request, other);
    close_nest(&request, data);
    close_nest(&request, info);
    return submit(&request);
}

void svl_netlink_hush(const char *name)
{
    const uint8_t mode = IN6_ADDR_GEN_MODE_NONE;
    struct request request;
    begin(&request, name, 0);
    uint8_t *families = open_nest(&request, IFLA_AF_SPEC);
    uint8_t *ipv6 = open_nest(&request, AF_INET6);
    add(&request, IFLA_INET6_ADDR_GEN_MODE, &mode, sizeof mode);
    close_nest(&request, ipv6);
    close_nest(&request, families);
    (void)submit(&request); /* a kernel without IPv6 refuses, and is quiet anyway */
}

bool svl_netlink_raise(const char *name)
{
    struct request request;
    begin(&request, name, 0);
    request.link.ifi_flags = IFF_UP;
    request.link.ifi_change = IFF_UP;
    return submit(&request);
}
