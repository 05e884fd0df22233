#include "host/network/ethernet.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <net/if.h>
#include <netpacket/packet.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <sys/un.h>
#include <unistd.h>

#include <linux/if_tun.h>

#include "host/base/monotonic.h"
#include "host/network/netlink.h"

enum {
    ETHERTYPE_ETHERCAT = 0x88A4
};

#define WAY_OUT                                                                                    \
    "; put the master after `--`, as in `--ethercat %s -- ./master %s`, which needs no rights, "   \
    "or run as root"

bool svl_ethernet_check_name(const char *name, struct svl_error *error)
{
    const bool is_valid = strlen(name) < IFNAMSIZ && strspn(name, ".") < strlen(name) &&
                          strpbrk(name, "/:% \t\r\n") == NULL;
    return is_valid ||
           svl_fail(error, "an interface's name has 1 to %d characters, and no space, /, : or %%",
                    IFNAMSIZ - 1);
}

static struct ifreq request_for(const char *name)
{
    struct ifreq request = {0};
    (void)snprintf(request.ifr_name, sizeof request.ifr_name, "%s", name);
    return request;
}

static bool has_flag(const char *name, int flag)
{
    struct ifreq request = request_for(name);
    const int kernel = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (kernel < 0) {
        return false;
    }
    const bool known = ioctl(kernel, SIOCGIFFLAGS, &request) == 0;
    close(kernel);
    return known && (request.ifr_flags & flag) != 0;
}

bool svl_ethernet_is_up(const char *name)
{
    return has_flag(name, IFF_UP);
}

bool svl_ethernet_is_running(const char *name)
{
    return has_flag(name, IFF_RUNNING);
}

void svl_ethernet_close(struct svl_ethernet *self)
{
    const int cause = errno;
    if (self->descriptor >= 0) {
        close(self->descriptor);
    }
    self->descriptor = -1;
    errno = cause;
}

static bool keep_if(struct svl_ethernet *self, bool works)
{
    if (!works) {
        svl_ethernet_close(self);
    }
    return works;
}

static bool open_tap(struct svl_ethernet *self, const char *name)
{
    struct ifreq request = request_for(name);
    request.ifr_flags = IFF_TAP | IFF_NO_PI;
    *self = (struct svl_ethernet){
        .descriptor = open("/dev/net/tun", O_RDWR | O_NONBLOCK | O_CLOEXEC), .is_tap = true};
    if (!keep_if(self,
                 self->descriptor >= 0 && ioctl(self->descriptor, TUNSETIFF, &request) == 0)) {
        return false;
    }
    self->index = if_nametoindex(name);
    return true;
}

/* Bound to one protocol, a socket hears only what comes in. */
static bool open_socket(struct svl_ethernet *self, int index)
{
    const int on = 1;
    const struct packet_mreq every_address = {.mr_ifindex = index, .mr_type = PACKET_MR_PROMISC};
    const struct sockaddr_ll address = {
        .sll_family = AF_PACKET,
        .sll_protocol = htons(ETHERTYPE_ETHERCAT),
        .sll_ifindex = index,
    };
    const int raw = socket(AF_PACKET, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    *self = (struct svl_ethernet){.descriptor = raw, .index = (unsigned)index};
    return keep_if(self, raw >= 0 &&
                             setsockopt(raw, SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof on) == 0 &&
                             setsockopt(raw, SOL_PACKET, PACKET_ADD_MEMBERSHIP, &every_address,
                                        sizeof every_address) == 0 &&
                             bind(raw, (const struct sockaddr *)&address, sizeof address) == 0);
}

static bool create(struct svl_ethernet *self, const char *name, struct svl_error *error)
{
    if (open_tap(self, name)) {
        svl_netlink_hush(name);
        if (keep_if(self, svl_netlink_raise(name))) {
            return true;
        }
    }
    return svl_fail(error, "cannot create the TAP device %s: %s" WAY_OUT, name, strerror(errno),
                    name, name);
}

bool svl_ethernet_open(struct svl_ethernet *self, const char *name, struct svl_error *error)
{
    const unsigned index = if_nametoindex(name);
    if (index == 0) {
        return create(self, name, error);
    }
    if (has_flag(name, IFF_LOOPBACK)) {
        return svl_fail(error,
                        "%s is a loopback, where each side would hear itself; give a new name, "
                        "such as ec0, or one end of a veth pair",
                        name);
    }
    /* A TAP device that was made beforehand has no other end until somebody takes that. */
    return open_tap(self, name) || open_socket(self, (int)index) ||
           svl_fail(error, "cannot attach to %s: %s" WAY_OUT, name, strerror(errno), name, name);
}

bool svl_ethernet_open_as_master(struct svl_ethernet *self, const char *name,
                                 struct svl_error *error)
{
    const unsigned index = if_nametoindex(name);
    if (index == 0 || !svl_ethernet_is_up(name)) {
        return svl_fail(error, "there is no interface %.100s that is up", name);
    }
    return open_socket(self, (int)index) ||
           svl_fail(error,
                    "cannot open a packet socket on %s: %s; it needs root or CAP_NET_RAW, or to "
                    "run after the `--` of `servoloom serve`",
                    name, strerror(errno));
}

/* An abstract name belongs to a network namespace, as an interface does, and leaves no file. */
int svl_ethernet_claim(const char *name)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const int length =
        snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "servoloom/%s", name);
    const socklen_t size = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + 1 + (size_t)length);
    struct svl_ethernet mark = {.descriptor = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    (void)keep_if(&mark, mark.descriptor >= 0 &&
                             bind(mark.descriptor, (const struct sockaddr *)&address, size) == 0);
    return mark.descriptor;
}

bool svl_ethernet_recover(struct svl_ethernet *self, const char *name)
{
    const unsigned index = if_nametoindex(name);
    if (index == 0 || !svl_ethernet_is_up(name)) {
        return false;
    }
    if (index == self->index && self->descriptor >= 0) {
        return true;
    }
    svl_ethernet_close(self);
    return open_tap(self, name) || open_socket(self, (int)index);
}

/* The kernel stamps a frame by the wall clock, which may have been set since. */
static int64_t age_ns(const struct msghdr *message)
{
    const struct cmsghdr *note = CMSG_FIRSTHDR(message);
    if (note == NULL || note->cmsg_type != SCM_TIMESTAMPNS) {
        return 0;
    }
    struct timespec then;
    memcpy(&then, CMSG_DATA(note), sizeof then);
    const int64_t age = svl_wall_clock_ns() - (then.tv_sec * SVL_NS_PER_S + then.tv_nsec);
    return age > 0 ? age : 0;
}

bool svl_ethernet_receive(struct svl_ethernet *self, struct svl_ethernet_frame *frame)
{
    uint8_t excess = 0;
    struct iovec parts[] = {{frame->bytes, sizeof frame->bytes}, {&excess, sizeof excess}};
    _Alignas(struct cmsghdr) uint8_t notes[CMSG_SPACE(sizeof(struct timespec))];
    struct msghdr message = {
        .msg_iov = parts,
        .msg_iovlen = 2,
        .msg_control = notes,
        .msg_controllen = sizeof notes,
    };
    const ssize_t size =
        self->is_tap ? readv(self->descriptor, parts, 2) : recvmsg(self->descriptor, &message, 0);
    if (size < 0 && errno != EAGAIN && errno != EINTR) {
        self->trouble = errno;
    }
    /* A TAP device that has been removed would be reported by every poll from now on. */
    if (size < 0 && errno == EBADFD) {
        svl_ethernet_close(self);
    }
    if (size <= 0 || size > SVL_ETHERNET_FRAME_BYTES) {
        return false;
    }
    frame->size = (size_t)size;
    frame->age_ns = self->is_tap ? 0 : age_ns(&message);
    return true;
}

bool svl_ethernet_send(const struct svl_ethernet *self, const struct svl_ethernet_frame *frame)
{
    return write(self->descriptor, frame->bytes, frame->size) >= 0;
}
