/*
 * Opening a client on each kind of link. The client comes with its model and its retries set; close
 * it after a failure too. SVL_CLIENT_REFUSED means that the user's words were at fault.
 */
#pragma once

#include "host/client/client.h"
#include "host/links/terminal.h"

struct svl_node;

/* Where the drive is. Each link takes what concerns it. */
struct svl_client_route {
    const char *target; /* what follows "slcan:" or "http://" */
    int32_t station;    /* or node id, or position */
    const char *drive;  /* on HTTP: its number or alias */
    struct svl_serial_settings serial;
    int32_t bit_rate;
    int32_t address_offset;
    const char *token; /* or NULL */
    int32_t timeout_ms;
    bool ignores_identity;
};

typedef enum svl_client_result svl_client_opener(struct svl_client *client,
                                                 const struct svl_client_route *route,
                                                 struct svl_error *error);

svl_client_opener svl_client_open_modbus_rtu;
svl_client_opener svl_client_open_modbus_tcp;
svl_client_opener svl_client_open_slcan;
svl_client_opener svl_client_open_socketcan;
svl_client_opener svl_client_open_ethercat;

/* Changes the client's model to that of the drive's bus. */
svl_client_opener svl_client_open_http;

/* The same on a socket that carries `struct can_frame`, which the client then owns. */
enum svl_client_result svl_client_adopt_can_socket(struct svl_client *client, int socket,
                                                   const struct svl_client_route *route,
                                                   struct svl_error *error);

/* A drive of this process, under its own access rules. No time passes. */
struct svl_client svl_client_of_node(struct svl_node *node);
