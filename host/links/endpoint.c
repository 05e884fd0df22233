#include "host/links/endpoint.h"

#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static bool is_v4(const struct svl_endpoint *self)
{
    return self->address.any.sa_family == AF_INET;
}

bool svl_endpoint_parse(struct svl_endpoint *self, const char *address)
{
    memset(self, 0, sizeof *self);
    const char *v4 = strcasecmp(address, "localhost") == 0 ? "127.0.0.1" : address;
    if (inet_pton(AF_INET, v4, &self->address.v4.sin_addr) == 1) {
        self->address.v4.sin_family = AF_INET;
        return true;
    }
    const size_t length = strlen(address);
    const size_t bracket = address[0] == '[' && address[length - 1] == ']' ? 1 : 0;
    char v6[INET6_ADDRSTRLEN];
    const int size =
        snprintf(v6, sizeof v6, "%.*s", (int)(length - 2 * bracket), address + bracket);
    self->address.v6.sin6_family = AF_INET6;
    return size < (int)sizeof v6 && inet_pton(AF_INET6, v6, &self->address.v6.sin6_addr) == 1;
}

struct svl_endpoint svl_endpoint_at_port(struct svl_endpoint self, uint16_t port)
{
    *(is_v4(&self) ? &self.address.v4.sin_port : &self.address.v6.sin6_port) = htons(port);
    return self;
}

uint16_t svl_endpoint_port(const struct svl_endpoint *self)
{
    return ntohs(is_v4(self) ? self->address.v4.sin_port : self->address.v6.sin6_port);
}

bool svl_endpoint_is_loopback(const struct svl_endpoint *self)
{
    if (is_v4(self)) {
        return ntohl(self->address.v4.sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    }
    return IN6_IS_ADDR_LOOPBACK(&self->address.v6.sin6_addr);
}

struct svl_endpoint_text svl_endpoint_text(const struct svl_endpoint *self)
{
    struct svl_endpoint_text result;
    char address[INET6_ADDRSTRLEN];
    if (is_v4(self)) {
        inet_ntop(AF_INET, &self->address.v4.sin_addr, address, sizeof address);
        (void)snprintf(result.text, sizeof result.text, "%s:%u", address,
                       ntohs(self->address.v4.sin_port));
    } else {
        inet_ntop(AF_INET6, &self->address.v6.sin6_addr, address, sizeof address);
        (void)snprintf(result.text, sizeof result.text, "[%s]:%u", address,
                       ntohs(self->address.v6.sin6_port));
    }
    return result;
}

static const char *cure_for(int cause)
{
    switch (cause) {
    case EADDRINUSE:
        return "; port 0 picks a free one";
    case EACCES:
        return "; a port below 1024 needs root";
    default:
        return "";
    }
}

bool svl_endpoint_listen(struct svl_endpoint *self, int *listener, struct svl_error *error)
{
    struct sockaddr *address = &self->address.any;
    socklen_t size = is_v4(self) ? sizeof self->address.v4 : sizeof self->address.v6;
    const int on = 1;
    *listener = socket(address->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (*listener >= 0 && setsockopt(*listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
        bind(*listener, address, size) == 0 && listen(*listener, SOMAXCONN) == 0 &&
        getsockname(*listener, address, &size) == 0) {
        return true;
    }
    const int cause = errno;
    if (*listener >= 0) {
        close(*listener);
    }
    return svl_fail(error, "cannot listen on %s: %s%s", svl_endpoint_text(self).text,
                    strerror(cause), cure_for(cause));
}

bool svl_endpoint_knock(const struct svl_endpoint *self)
{
    const struct timeval patience = {.tv_sec = 1};
    const int caller = socket(self->address.any.sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (caller < 0) {
        return false;
    }
    (void)setsockopt(caller, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    const bool answered = connect(caller, &self->address.any, sizeof self->address) == 0;
    close(caller);
    return answered;
}
