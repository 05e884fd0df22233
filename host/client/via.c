#include "host/client/via.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/nearest.h"
#include "host/base/number.h"
#include "host/client/links.h"
#include "host/links/modbus_line.h"
#include "host/links/slcan.h"
#include "host/setup/stations.h"
#include "host/setup/ties.h"

enum {
    USUAL_BIT_RATE = 1000000,
    FASTEST_RATE = 12000000,
    USUAL_TIMEOUT_MS = 1000,
    LONGEST_TIMEOUT_MS = 600000,
    USUAL_RETRIES = 2,
    MOST_RETRIES = 100,
};

enum protocol {
    MODBUS,
    CANOPEN,
    ETHERCAT,
    HTTP,
};

const char *const svl_parities[] = {"none", "even", "odd", NULL};

/* Those that only some links take. */
static const char *const SPECIAL_OPTIONS[] = {
    "--station",   "--node",           "--position", "--baud",  "--parity",
    "--stop-bits", "--address-offset", "--bit-rate", "--token", NULL};

static const struct kind {
    const char *prefix;
    enum protocol protocol;
    svl_client_opener *open;
    const char *options; /* of the special ones */
} KINDS[] = {
    {"modbus-rtu:", MODBUS, svl_client_open_modbus_rtu,
     "--station --baud --parity --stop-bits --address-offset"},
    {"modbus-tcp:", MODBUS, svl_client_open_modbus_tcp, "--station --address-offset"},
    {"slcan:", CANOPEN, svl_client_open_slcan, "--node --bit-rate --baud"},
    {"socketcan:", CANOPEN, svl_client_open_socketcan, "--node"},
    {"ethercat:", ETHERCAT, svl_client_open_ethercat, "--position"},
    {"http://", HTTP, svl_client_open_http, "--token"},
};

struct request {
    const struct svl_arguments *arguments;
    struct svl_error *error;
};

/* The value stays as it is if the option is not given. */
static bool take_number(struct request request, const char *option, int32_t least, int32_t most,
                        int32_t *value)
{
    const char *text = svl_arguments_value(request.arguments, option);
    int64_t number = 0;
    if (text == NULL) {
        return true;
    }
    if (!svl_parse_integer(text, &number, request.error)) {
        return svl_error_locate(request.error, (struct svl_place){option, 0});
    }
    if (number < least || number > most) {
        return svl_fail(request.error, "%s takes %d to %d, not %.40s", option, least, most, text);
    }
    *value = (int32_t)number;
    return true;
}

static const struct kind *find_kind(struct request request, const char **target)
{
    const char *via = svl_arguments_value(request.arguments, "--via");
    for (size_t i = 0; via != NULL && i < sizeof KINDS / sizeof *KINDS; i++) {
        const size_t length = strlen(KINDS[i].prefix);
        if (strncasecmp(via, KINDS[i].prefix, length) == 0 && via[length] != '\0') {
            *target = via + length;
            return &KINDS[i];
        }
    }
    (void)svl_fail(request.error,
                   "--via needs a link: modbus-rtu:PATH, modbus-tcp:HOST:PORT, slcan:PATH, "
                   "socketcan:IFACE, ethercat:IFACE or http://HOST:PORT");
    return NULL;
}

static bool check_options(struct request request, const struct kind *kind)
{
    for (const char *const *option = SPECIAL_OPTIONS; *option != NULL; option++) {
        if (svl_arguments_value(request.arguments, *option) != NULL &&
            strstr(kind->options, *option) == NULL) {
            return svl_fail(request.error, "%s is not for this link, which takes --drive %s",
                            *option, kind->options);
        }
    }
    return true;
}

static bool take_station(struct request request, const char *option, int32_t least, int32_t most,
                         int32_t *station)
{
    if (svl_arguments_value(request.arguments, option) != NULL &&
        svl_arguments_value(request.arguments, "--drive") != NULL) {
        return svl_fail(request.error, "give %s or --drive, and not both", option);
    }
    int32_t drive = 0;
    const bool ok = take_number(request, "--drive", 0, most - *station, &drive);
    *station += drive;
    return ok && take_number(request, option, least, most, station);
}

static bool take_format(struct request request, enum svl_serial_format *format)
{
    static const enum svl_serial_format FORMATS[] = {SVL_SERIAL_8N1, SVL_SERIAL_8E1,
                                                     SVL_SERIAL_8O1};
    const char *parity = svl_arguments_value(request.arguments, "--parity");
    if (parity != NULL) {
        *format = FORMATS[svl_name_index(parity, svl_parities)];
    }
    int32_t stop_bits = *format == SVL_SERIAL_8N2 ? 2 : 1;
    if (!take_number(request, "--stop-bits", 1, 2, &stop_bits)) {
        return false;
    }
    if (*format == SVL_SERIAL_8E1 || *format == SVL_SERIAL_8O1) {
        return stop_bits == 1 || svl_fail(request.error, "two stop bits need --parity none");
    }
    *format = stop_bits == 2 ? SVL_SERIAL_8N2 : SVL_SERIAL_8N1;
    return true;
}

static bool take_modbus(struct request request, const struct svl_model *model,
                        struct svl_client_route *route)
{
    if (model->register_count == 0) {
        return svl_fail(request.error, "the model %s has no Modbus", model->name);
    }
    struct svl_modbus_settings modbus = SVL_DRIVE_FACTORY(model, modbus);
    route->station = modbus.station;
    route->address_offset = modbus.address_offset;
    route->serial.format = (enum svl_serial_format)modbus.format;
    const bool ok =
        take_station(request, "--station", 1, SVL_MODBUS_MAX_STATIONS, &route->station) &&
        take_number(request, "--baud", 1, FASTEST_RATE, &modbus.baud) &&
        take_number(request, "--address-offset", -1, 1, &route->address_offset) &&
        take_format(request, &route->serial.format);
    route->serial.baud = (uint32_t)modbus.baud;
    return ok;
}

static bool take_canopen(struct request request, const struct svl_model *model,
                         struct svl_client_route *route)
{
    const struct svl_canopen_settings canopen = SVL_DRIVE_FACTORY(model, canopen);
    int32_t baud = SVL_SLCAN_BAUD;
    route->station = canopen.node_id;
    /* A model from an EDS file has no rate of its own. */
    route->bit_rate = canopen.bit_rate != 0 ? canopen.bit_rate : USUAL_BIT_RATE;
    const bool ok = svl_model_check_canopen(model, request.error) &&
                    take_station(request, "--node", 1, SVL_HIGHEST_NODE_ID, &route->station) &&
                    take_number(request, "--bit-rate", 1, FASTEST_RATE, &route->bit_rate) &&
                    take_number(request, "--baud", 1, FASTEST_RATE, &baud);
    route->serial.baud = (uint32_t)baud;
    return ok;
}

static bool take_route(struct request request, enum protocol protocol,
                       const struct svl_model *model, struct svl_client_route *route)
{
    const char *drive = svl_arguments_value(request.arguments, "--drive");
    const char *token = svl_arguments_value(request.arguments, "--token");
    switch (protocol) {
    case MODBUS:
        return take_modbus(request, model, route);
    case CANOPEN:
        return take_canopen(request, model, route);
    case ETHERCAT:
        return svl_model_check_ethercat(model, request.error) &&
               take_station(request, "--position", 0, UINT16_MAX - 1, &route->station);
    default:
        route->drive = drive != NULL ? drive : "0";
        route->token = token != NULL ? token : getenv("SERVOLOOM_TOKEN");
        return true;
    }
}

enum svl_client_result svl_via_open(struct svl_client *client,
                                    const struct svl_arguments *arguments,
                                    const struct svl_model *model,
                                    const struct svl_model *on_modbus, struct svl_error *error)
{
    const struct request request = {arguments, error};
    struct svl_client_route route = {
        .timeout_ms = USUAL_TIMEOUT_MS,
        .ignores_identity = svl_arguments_value(arguments, "--ignore-identity") != NULL,
    };
    *client = (struct svl_client){.model = model};
    const struct kind *kind = find_kind(request, &route.target);
    if (kind == NULL) {
        return SVL_CLIENT_REFUSED;
    }
    if (kind->protocol == MODBUS) {
        client->model = on_modbus;
    } else if (kind->protocol == CANOPEN && model->on_canopen != NULL) {
        client->model = model->on_canopen;
    }
    int32_t retries = USUAL_RETRIES;
    if (!check_options(request, kind) ||
        !take_number(request, "--timeout", 1, LONGEST_TIMEOUT_MS, &route.timeout_ms) ||
        !take_number(request, "--retries", 0, MOST_RETRIES, &retries) ||
        !take_route(request, kind->protocol, client->model, &route)) {
        return SVL_CLIENT_REFUSED;
    }
    client->retries = (unsigned)retries;
    return kind->open(client, &route, error);
}
