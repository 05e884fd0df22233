/* One client of a TCP link, with small buffers both ways, so that no call waits for the client. */
#pragma once

#include <stdbool.h>

#include "host/links/link.h"

enum {
    SVL_CONNECTION_BUFFER_BYTES = 1024
};

struct svl_connection {
    int socket;     /* -1: not in use */
    bool has_ended; /* the client sends no more, and may still read */
    int64_t heard_ns;
    uint8_t input[SVL_CONNECTION_BUFFER_BYTES];
    size_t input_size;
    uint8_t output[SVL_CONNECTION_BUFFER_BYTES];
    size_t output_size;
};

/* Takes over a socket that does not block. */
void svl_connection_init(struct svl_connection *self, int socket);

void svl_connection_watch(const struct svl_connection *self, struct svl_watch *watch);

/* Reads and writes what the wait found possible. False if the connection is broken. */
bool svl_connection_transfer(struct svl_connection *self, const struct svl_watch *watch);

void svl_connection_consume(struct svl_connection *self, size_t size);

/* The bytes must fit into `output`. */
void svl_connection_send(struct svl_connection *self, const uint8_t *bytes, size_t size);

void svl_connection_close(struct svl_connection *self);
