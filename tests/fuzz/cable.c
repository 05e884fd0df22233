#include "tests/fuzz/cable.h"

#include <errno.h>
#include <string.h>
#include <time.h>

#include "firmware/base/timebase.h"
#include "host/links/endpoint.h"
#include "host/links/serial_port.h"

/* Far above any real descriptor. */
enum {
    LISTENER = 1 << 24,
    CLIENT,
};

struct cable cable;

ssize_t cable_read(int descriptor, void *bytes, size_t room) REPLACES(read);
ssize_t cable_recv(int descriptor, void *bytes, size_t room) REPLACES(recv);
ssize_t cable_write(int descriptor, const void *bytes, size_t size) REPLACES(write);
ssize_t cable_send(int descriptor, const void *bytes, size_t size) REPLACES(send);
int cable_accept(void) REPLACES(accept4);
int cable_close(int descriptor) REPLACES(close);
int cable_time(clockid_t clock, struct timespec *time) REPLACES(clock_gettime);
bool cable_listen(struct svl_endpoint *endpoint, int *listener) REPLACES(svl_endpoint_listen);
bool cable_plug(struct svl_serial_port *port, const char *path, struct svl_serial_settings settings,
                struct svl_log *log) REPLACES(svl_serial_port_open);

/* libFuzzer's own calls come here too. */
ssize_t real_read(int descriptor, void *bytes, size_t room) ORIGINAL(read);
ssize_t real_write(int descriptor, const void *bytes, size_t size) ORIGINAL(write);
int real_close(int descriptor) ORIGINAL(close);
int real_time(clockid_t clock, struct timespec *time) ORIGINAL(clock_gettime);

ssize_t cable_recv(int descriptor, void *bytes, size_t room)
{
    require(descriptor == CLIENT && cable.is_connected, "only an open connection is read");
    errno = EAGAIN;
    const size_t size = take_bytes(&cable.unread, bytes, room);
    return size > 0 || cable.hangs_up ? (ssize_t)size : -1;
}

ssize_t cable_send(int descriptor, const void *bytes, size_t size)
{
    require(descriptor == CLIENT && cable.is_connected, "only an open connection is written");
    const size_t taken = size < sizeof cable.received ? size : sizeof cable.received - 1;
    if (cable.received_size + taken >= sizeof cable.received) {
        cable.received_size = 0;
    }
    memcpy(cable.received + cable.received_size, bytes, taken);
    cable.received_size += taken;
    cable.received[cable.received_size] = '\0';
    return (ssize_t)taken;
}

ssize_t cable_read(int descriptor, void *bytes, size_t room)
{
    return (descriptor == CLIENT ? cable_recv : real_read)(descriptor, bytes, room);
}

ssize_t cable_write(int descriptor, const void *bytes, size_t size)
{
    return (descriptor == CLIENT ? cable_send : real_write)(descriptor, bytes, size);
}

int cable_accept(void)
{
    cable.is_knocking = cable.hangs_up = false;
    cable.is_connected = true;
    return CLIENT;
}

int cable_close(int descriptor)
{
    cable.is_connected = cable.is_connected && descriptor != CLIENT;
    return descriptor < LISTENER ? real_close(descriptor) : 0;
}

int cable_time(clockid_t clock, struct timespec *time)
{
    if (clock == CLOCK_REALTIME) {
        return real_time(clock, time);
    }
    *time = (struct timespec){cable.now_ns / SVL_NS_PER_S, cable.now_ns % SVL_NS_PER_S};
    return 0;
}

bool cable_listen(struct svl_endpoint *endpoint, int *listener)
{
    *listener = LISTENER;
    cable.is_knocking = true;
    return svl_endpoint_parse(endpoint, "localhost");
}

bool cable_plug(struct svl_serial_port *port, const char *path, struct svl_serial_settings settings,
                struct svl_log *log)
{
    *port = (struct svl_serial_port){
        .path = path, .log = log, .settings = settings, .descriptor = cable_accept()};
    return true;
}

bool cable_poll(struct svl_watch *watch)
{
    bool found = false;
    for (struct pollfd *wish = watch->descriptors; wish < watch->descriptors + watch->count;
         wish++) {
        const bool has_news =
            wish->fd == LISTENER ? cable.is_knocking : cable.unread.size > 0 || cable.hangs_up;
        wish->revents = (short)(wish->events & (POLLOUT | (has_news ? POLLIN : 0)));
        found = found || wish->revents != 0;
    }
    return found;
}

bool cable_has(const void *bytes, size_t size)
{
    return memmem(cable.received, cable.received_size, bytes, size) != NULL;
}
