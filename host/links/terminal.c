#include "host/links/terminal.h"

/* The kernel's own termios, since that of glibc knows only a fixed list of rates. */
#include <asm/termbits.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/ioctl.h>

#include "host/base/monotonic.h"

/* From the Modbus serial line specification. */
enum {
    FASTEST_SCALED_BAUD = 19200,
    RATE_TOLERANCE_PERCENT = 2,
};
static const double SILENT_CHARACTERS = 3.5;
static const int64_t FIXED_SILENCE_NS = INT64_C(1750) * SVL_NS_PER_US;

static const struct {
    const char *name;
    tcflag_t flags;
    int bits; /* with the start bit */
} FORMATS[] = {
    [SVL_SERIAL_8N1] = {"8N1", 0, 10},
    [SVL_SERIAL_8N2] = {"8N2", CSTOPB, 11},
    [SVL_SERIAL_8E1] = {"8E1", PARENB, 11},
    [SVL_SERIAL_8O1] = {"8O1", PARENB | PARODD, 11},
};

/* A rate that has a code is set by its code, so that stty and tcgetattr() can show it. */
static tcflag_t rate_code(uint32_t baud)
{
    static const struct {
        uint32_t baud;
        tcflag_t code;
    } CODES[] = {
        {1200, B1200},     {2400, B2400},     {4800, B4800},     {9600, B9600},
        {19200, B19200},   {38400, B38400},   {57600, B57600},   {115200, B115200},
        {230400, B230400}, {460800, B460800}, {921600, B921600},
    };
    for (size_t i = 0; i < sizeof CODES / sizeof CODES[0]; i++) {
        if (CODES[i].baud == baud) {
            return CODES[i].code;
        }
    }
    return BOTHER;
}

bool svl_terminal_set_raw(int descriptor, struct svl_serial_settings settings)
{
    const struct termios2 raw = {
        /*
         * Breaks and damaged characters are dropped. Clients clear these flags, which matters on a
         * pty: it has no parity, and glibc fails a tcsetattr() for parity that changes nothing
         * else.
         */
        .c_iflag = IGNBRK | INPCK | IGNPAR,
        .c_cflag = CS8 | CREAD | CLOCAL | FORMATS[settings.format].flags | rate_code(settings.baud),
        .c_cc = {[VMIN] = 1},
        .c_ispeed = settings.baud,
        .c_ospeed = settings.baud,
    };
    if (ioctl(descriptor, TCSETS2, &raw) != 0) {
        return false;
    }
    /* A driver that lacks the rate takes another, and reports success. */
    const int64_t deviation = llabs((int64_t)svl_terminal_baud(descriptor) - settings.baud);
    errno = EINVAL;
    return 100 * deviation <= RATE_TOLERANCE_PERCENT * (int64_t)settings.baud;
}

uint32_t svl_terminal_baud(int descriptor)
{
    struct termios2 now;
    return ioctl(descriptor, TCGETS2, &now) == 0 ? now.c_ospeed : 0;
}

void svl_terminal_stop_echo(int descriptor)
{
    struct termios2 now;
    if (ioctl(descriptor, TCGETS2, &now) == 0 && (now.c_lflag & (ECHO | ECHONL)) != 0) {
        now.c_lflag &= ~(tcflag_t)(ECHO | ECHONL);
        (void)ioctl(descriptor, TCSETS2, &now);
    }
}

void svl_terminal_release(int descriptor)
{
    (void)ioctl(descriptor, TCFLSH, TCIFLUSH);
    (void)ioctl(descriptor, TIOCNXCL);
    (void)ioctl(descriptor, TCXONC, TCOON);
}

const char *svl_serial_format_name(enum svl_serial_format format)
{
    return FORMATS[format].name;
}

int64_t svl_serial_time_ns(struct svl_serial_settings settings, double characters)
{
    return (int64_t)(characters * FORMATS[settings.format].bits * SVL_NS_PER_S / settings.baud);
}

int64_t svl_serial_silence_ns(struct svl_serial_settings settings)
{
    return settings.baud > FASTEST_SCALED_BAUD ? FIXED_SILENCE_NS
                                               : svl_serial_time_ns(settings, SILENT_CHARACTERS);
}
