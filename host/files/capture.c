#include "host/files/capture.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/can.h>
#include <linux/if_arp.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>

#include "firmware/base/bytes.h"
#include "firmware/base/timebase.h"
#include "host/base/monotonic.h"

enum {
    CRC_BYTES = 2,
    LONGEST_RTU_BYTES = 256,
    MODBUS_PORT = 502,
    CLIENT_PORT = 49152,
    PIPE_BYTES = 1 << 20,
    PIPE_PATIENCE_MS = 200,
};

/* Places in the headers that go around a Modbus message. */
enum {
    ETHERTYPE_AT = 12,
    IP_AT = 14,
    IP_LENGTH_AT = IP_AT + 2,
    IP_LIFETIME_AT = IP_AT + 8,
    IP_PROTOCOL_AT = IP_AT + 9,
    IP_SOURCE_AT = IP_AT + 12,
    IP_DESTINATION_AT = IP_AT + 16,
    UDP_AT = IP_AT + 20,
    UDP_DESTINATION_AT = UDP_AT + 2,
    UDP_LENGTH_AT = UDP_AT + 4,
    MBAP_AT = UDP_AT + 8,
    MBAP_LENGTH_AT = MBAP_AT + 4,
    UNIT_AT = MBAP_AT + 6,
};

/* A cooked header is as long as two bytes and an Ethernet header, and also ends in the protocol. */
enum {
    LINK_ETHERNET = 1,
    LINK_COOKED = 113,
    COOKED_EXTRA_BYTES = 2,
    CAN_AT = ETHERTYPE_AT + 2,
};

// clang-format off
static const uint8_t FILE_HEADER[] = {
    0xD4, 0xC3, 0xB2, 0xA1, /* little-endian, in microseconds */
    2, 0, 4, 0,             /* version 2.4 */
    0, 0, 0, 0, 0, 0, 0, 0,
    0xFF, 0xFF, 0, 0,       /* the longest frame */
};

static const uint8_t UDP_ON_LOOPBACK[UNIT_AT] = {
    [ETHERTYPE_AT] = 0x08, 0x00,
    [IP_AT] = 0x45, /* version 4, five words */
    [IP_LIFETIME_AT] = 64,
    [IP_PROTOCOL_AT] = 17,
    [IP_SOURCE_AT] = 127, 0, 0, 1,
    [IP_DESTINATION_AT] = 127, 0, 0, 1,
};
// clang-format on

static void write_word(const struct svl_capture *self, uint32_t word)
{
    uint8_t bytes[sizeof word];
    svl_put_le32(bytes, word);
    (void)fwrite(bytes, sizeof bytes, 1, self->output.file);
}

static void flush(struct svl_capture *self)
{
    if (fflush(self->output.file) != 0) {
        svl_log_line(self->log, "cannot write %s: %s; the capture ends here", self->output.path,
                     strerror(errno));
        self->failed = true;
    }
}

/* A pipe that polls as writable takes PIPE_BUF bytes without waiting, which is more than a frame.
 */
static bool has_room(struct svl_capture *self)
{
    struct pollfd wait = {.fd = fileno(self->output.file), .events = POLLOUT};
    const bool was_behind = self->is_behind;
    self->is_behind = self->is_pipe && poll(&wait, 1, was_behind ? 0 : PIPE_PATIENCE_MS) == 0;
    if (self->is_behind && !was_behind) {
        svl_log_line(self->log, "the capture leaves frames out, since nothing reads %s",
                     self->output.path);
    }
    return !self->is_behind;
}

bool svl_capture_is_pipe(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISFIFO(status.st_mode);
}

bool svl_capture_open(struct svl_capture *self, const char *path, struct svl_inputs inputs,
                      int64_t epoch_ns, bool has_can, struct svl_log *log, struct svl_error *error)
{
    struct svl_output output = {.option = "--pcap", .path = path};
    if (!svl_outputs_open(&output, 1, inputs, error)) {
        return false;
    }
    *self = (struct svl_capture){.output = output,
                                 .log = log,
                                 .epoch_ns = epoch_ns,
                                 .has_can = has_can,
                                 .is_pipe = svl_capture_is_pipe(path)};
    if (self->is_pipe) {
        (void)fcntl(fileno(output.file), F_SETPIPE_SZ, PIPE_BYTES);
    }
    (void)fwrite(FILE_HEADER, sizeof FILE_HEADER, 1, output.file);
    write_word(self, has_can ? LINK_COOKED : LINK_ETHERNET);
    flush(self);
    return true;
}

void svl_capture_ethernet(struct svl_capture *self, int64_t time_ns, const uint8_t *frame,
                          size_t size)
{
    if (self->output.file == NULL || self->failed || !has_room(self)) {
        return;
    }
    const int64_t date_ns = self->epoch_ns + time_ns;
    const size_t extra = self->has_can ? COOKED_EXTRA_BYTES : 0;
    write_word(self, (uint32_t)(date_ns / SVL_NS_PER_S));
    write_word(self, (uint32_t)(date_ns % SVL_NS_PER_S / SVL_NS_PER_US));
    write_word(self, (uint32_t)(extra + size));
    write_word(self, (uint32_t)(extra + size));
    (void)fwrite((uint8_t[COOKED_EXTRA_BYTES]){0}, 1, extra, self->output.file);
    (void)fwrite(frame, size, 1, self->output.file);
    flush(self);
}

void svl_capture_can(struct svl_capture *self, int64_t time_ns, const struct svl_can_frame *frame)
{
    uint8_t packet[CAN_AT + sizeof(struct can_frame)] = {0};
    svl_put_be16(packet, ARPHRD_CAN);
    svl_put_be16(packet + ETHERTYPE_AT, ETH_P_CAN);
    svl_put_le32(packet + CAN_AT, frame->id | (frame->extended ? CAN_EFF_FLAG : 0) |
                                      (frame->remote ? CAN_RTR_FLAG : 0));
    packet[CAN_AT + offsetof(struct can_frame, len)] = frame->size;
    memcpy(packet + CAN_AT + offsetof(struct can_frame, data), frame->data, frame->size);
    svl_capture_ethernet(self, time_ns, packet, sizeof packet);
}

void svl_capture_modbus(struct svl_capture *self, int64_t time_ns, bool is_reply,
                        const uint8_t *frame, size_t size)
{
    if (size <= CRC_BYTES || size > LONGEST_RTU_BYTES) {
        return;
    }
    const size_t end = UNIT_AT + size - CRC_BYTES;
    uint8_t packet[UNIT_AT + LONGEST_RTU_BYTES];
    memcpy(packet, UDP_ON_LOOPBACK, UNIT_AT);
    memcpy(packet + UNIT_AT, frame, end - UNIT_AT);
    self->transaction += is_reply ? 0 : 1;
    svl_put_be16(packet + IP_LENGTH_AT, (uint16_t)(end - IP_AT));
    svl_put_be16(packet + UDP_AT, is_reply ? MODBUS_PORT : CLIENT_PORT);
    svl_put_be16(packet + UDP_DESTINATION_AT, is_reply ? CLIENT_PORT : MODBUS_PORT);
    svl_put_be16(packet + UDP_LENGTH_AT, (uint16_t)(end - UDP_AT));
    svl_put_be16(packet + MBAP_AT, self->transaction);
    svl_put_be16(packet + MBAP_LENGTH_AT, (uint16_t)(end - UNIT_AT));
    svl_capture_ethernet(self, time_ns, packet, end);
}

bool svl_capture_close(struct svl_capture *self)
{
    struct svl_error error;
    if (!svl_outputs_close(&self->output, 1, &error) && !self->failed) {
        svl_log_line(self->log, "%s", error.message);
        return false;
    }
    return !self->failed;
}
