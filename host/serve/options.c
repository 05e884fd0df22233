#include "host/serve/options.h"

#include <math.h>
#include <sched.h>
#include <string.h>
#include <unistd.h>

#include "firmware/base/maths.h"
#include "firmware/base/timebase.h"
#include "host/base/crew.h"
#include "host/base/nearest.h"
#include "host/base/number.h"
#include "host/files/text.h"
#include "host/network/ethernet.h"
#include "host/setup/machine_file.h"
#include "host/setup/model_options.h"

enum {
    DEFAULT_CYCLE_MS = 1,
    DEFAULT_ALLOWANCE_MS = 20,
    LONGEST_MS = 60000,
    DASHES = 2,
};

static const char *const CLOCKS[] = {"realtime", "lockstep", NULL};

/* A machine file may give any of these but the first few, which describe the drives. */
static const struct svl_option OPTIONS[] = {
    {"--model", "M[,M...]", .help = SVL_MODEL_HELP "; or a list"},
    SVL_IMPORT_OPTIONS,
    {"--count", "N", .help = "N copies, whose station numbers count up"},
    {"--rig", "NAME", .help = "The mechanics: a built-in rig, or the path of a rig file"},
    {"--set", "KEY=VALUE", "A raw value, as if stored before power-on; repeatable",
     .repeatable = true},
    {"--ethercat", "IFACE", .help = "Attach to IFACE, or else create it for the master to open"},
    {"--slcan", "PATH", .help = "CANopen: be a serial CAN adapter at PATH, a device or a new pty"},
    {"--socketcand", "PORT",
     .help = "CANopen: serve socketcand's raw mode; port 0 picks a free one"},
    {"--socketcan", "IFACE", .help = "CANopen: join the CAN interface IFACE"},
    {"--modbus-rtu", "PATH", .help = "Open the serial device PATH, or else link a new pty there"},
    {"--modbus-tcp", "PORT", .help = "Serve Modbus TCP; port 0 picks a free one"},
    {"--http", "PORT", .help = "Serve the HTTP interface; port 0 picks a free one"},
    {"--listen", "ADDRESS", .help = "Listen there, and not on 127.0.0.1; HTTP then needs --token"},
    {"--token", "TEXT", .help = "The bearer token that HTTP requests must carry"},
    {"--state", "DIR", .help = "Keep parameters, alarm history and position across runs"},
    {"--pcap", "FILE", .help = "Record the buses for Wireshark"},
    {"--clock", "realtime|lockstep", "What moves simulated time (default realtime)",
     .choices = CLOCKS},
    {"--cycle", "MS", .help = "The cycle of lock-step, unless the master sets one (default 1)"},
    {"--jitter-allowance", "MS", .help = "The lateness that real time forgives (default 20)"},
    {"--threads", "N", .help = "Spread the drives over N threads; no result changes (default 1)"},
    {"--busy-poll", .help = "Never sleep: the quickest answers, for a whole core"},
    {0},
};

enum {
    DRIVE_OPTION_COUNT = 6,
    FILE_OPTION_COUNT = SVL_COUNT_OF(OPTIONS) - 1 - DRIVE_OPTION_COUNT,
};

const struct svl_usage svl_serve_usage = {
    .command = "serve",
    .synopsis = "[MACHINE.yaml] [options] [-- COMMAND...]",
    .summary = "Run drives on their buses. With COMMAND: run it once they are ready, and end with\n"
               "its exit status.",
    .options = OPTIONS,
    .max_operands = 1,
    .takes_command = true,
};

struct reader {
    const struct svl_arguments *arguments;
    const char *machine_text;
    struct svl_plan *plan;
    struct svl_error *error;
};

/* The command line wins over the file. */
static struct svl_plan_text given(const struct reader *reader, const char *name)
{
    struct svl_plan_text found = {svl_arguments_value(reader->arguments, name), {name, 0}};
    for (size_t i = 0; found.text == NULL && i < reader->plan->options.count; i++) {
        const struct svl_plan_pair *pair = &reader->plan->options.items[i];
        if (strcmp(pair->key, name + DASHES) == 0) {
            found = (struct svl_plan_text){pair->value, pair->place};
        }
    }
    return found;
}

static const char *given_path(const struct reader *reader, const char *name)
{
    const struct svl_plan_text path = given(reader, name);
    if (path.text == NULL || svl_arguments_has(reader->arguments, name)) {
        return path.text;
    }
    return svl_path_beside(&reader->plan->arena, path.place.source, path.text);
}

/* Each of these leaves the value alone if the option is not given. */
static bool read_integer(const struct reader *reader, const char *name, int64_t least, int64_t most,
                         int64_t *value)
{
    const struct svl_plan_text option = given(reader, name);
    return option.text == NULL ||
           svl_parse_integer_within(option.text, least, most, value, reader->error) ||
           svl_error_locate(reader->error, option.place);
}

static bool read_milliseconds(const struct reader *reader, const char *name, double least_ms,
                              double *value_ms)
{
    const struct svl_plan_text option = given(reader, name);
    if (option.text == NULL) {
        return true;
    }
    if (!svl_parse_number(option.text, value_ms, reader->error)) {
        return svl_error_locate(reader->error, option.place);
    }
    return (*value_ms >= least_ms && *value_ms <= LONGEST_MS) ||
           svl_fail_at(reader->error, option.place, "%s ms is outside %g to %d ms", option.text,
                       least_ms, LONGEST_MS);
}

static bool load_machine_file(const struct reader *reader, const char *path)
{
    const char *const clashing[] = {"--model", "--count"};
    for (size_t i = 0; i < SVL_COUNT_OF(clashing); i++) {
        if (given(reader, clashing[i]).text != NULL) {
            return svl_fail(reader->error, "%s cannot be used with %s, which lists the drives",
                            clashing[i], path);
        }
    }
    const char *names[FILE_OPTION_COUNT + 1] = {0};
    for (size_t i = 0; i < FILE_OPTION_COUNT; i++) {
        names[i] = OPTIONS[DRIVE_OPTION_COUNT + i].name + DASHES;
    }
    if (reader->machine_text != NULL) {
        return svl_machine_file_parse(reader->plan, path, reader->machine_text, names,
                                      reader->error);
    }
    return svl_machine_file_load(reader->plan, path, names, reader->error);
}

static bool add_models(const struct reader *reader)
{
    int64_t count = 1;
    if (!read_integer(reader, "--count", 1, SVL_MAX_DRIVES, &count)) {
        return false;
    }
    const struct svl_plan_text models = given(reader, "--model");
    const char *list = models.text != NULL ? models.text : SVL_DEFAULT_MODEL;
    const char *separator = access(list, F_OK) == 0 ? "" : ","; /* a file's name may have one */
    for (int64_t copy = 0; copy < count && reader->plan->drive_count <= SVL_MAX_DRIVES; copy++) {
        char *rest = svl_arena_copy(&reader->plan->arena, list);
        for (const char *model = NULL; (model = strsep(&rest, separator)) != NULL;) {
            svl_plan_add_drive(reader->plan, model + strspn(model, " "), models.place);
        }
    }
    return true;
}

static bool read_drives(const struct reader *reader)
{
    const struct svl_arguments *arguments = reader->arguments;
    const bool ok = arguments->operand_count > 0 ? load_machine_file(reader, arguments->operands[0])
                                                 : add_models(reader);
    return ok && svl_plan_take_options(reader->plan, arguments, reader->error);
}

static bool read_clock(const struct reader *reader, struct svl_clock_settings *clock)
{
    const struct svl_plan_text kind = given(reader, "--clock");
    int index = 0;
    if (kind.text != NULL && !svl_name_choose(kind.text, CLOCKS, "clock", &index, reader->error)) {
        return svl_error_locate(reader->error, kind.place);
    }
    int64_t threads = 1;
    double cycle_ms = DEFAULT_CYCLE_MS;
    double allowance_ms = DEFAULT_ALLOWANCE_MS;
    if (!read_milliseconds(reader, "--cycle", 1.0 / SVL_TICKS_PER_MS, &cycle_ms) ||
        !read_milliseconds(reader, "--jitter-allowance", 0, &allowance_ms) ||
        !read_integer(reader, "--threads", 1, SVL_MAX_THREADS, &threads)) {
        return false;
    }
    *clock = (struct svl_clock_settings){
        .lockstep = strcmp(CLOCKS[index], "lockstep") == 0,
        .cycle_ns = llround(cycle_ms * SVL_NS_PER_MS),
        .allowance_ns = llround(allowance_ms * SVL_NS_PER_MS),
        .threads = (size_t)threads,
    };
    return true;
}

/* A kernel may run its own network code only when no thread of higher priority wants the core. */
static bool read_busy_poll(const struct reader *reader, bool *busy_poll)
{
    const struct svl_plan_text option = given(reader, "--busy-poll");
    *busy_poll = svl_arguments_has(reader->arguments, "--busy-poll");
    if (!*busy_poll && option.text != NULL &&
        !svl_parse_boolean(option.text, busy_poll, reader->error)) {
        return svl_error_locate(reader->error, option.place);
    }
    const int policy = sched_getscheduler(0) & ~SCHED_RESET_ON_FORK;
    return !*busy_poll || (policy != SCHED_FIFO && policy != SCHED_RR) ||
           svl_fail_at(reader->error, option.place,
                       "polling at a real-time priority would starve the kernel; leave out "
                       "either this option or chrt");
}

static bool read_port(const struct reader *reader, const char *name, struct svl_endpoint address,
                      struct svl_port_option *option)
{
    int64_t port = -1;
    if (!read_integer(reader, name, 0, UINT16_MAX, &port)) {
        return false;
    }
    *option = (struct svl_port_option){port >= 0, svl_endpoint_at_port(address, (uint16_t)port)};
    return true;
}

static bool fits_a_header(const char *token)
{
    for (const char *at = token; *at != '\0'; at++) {
        if (*at <= ' ' || *at > '~') {
            return false;
        }
    }
    return token[0] != '\0';
}

static bool read_network(const struct reader *reader, struct svl_serve_options *self)
{
    const struct svl_plan_text listen = given(reader, "--listen");
    struct svl_endpoint address;
    if (!svl_endpoint_parse(&address, listen.text != NULL ? listen.text : "127.0.0.1")) {
        return svl_fail_at(reader->error, listen.place,
                           "\"%s\" is not an IP address, such as 127.0.0.1, 0.0.0.0 or ::1",
                           listen.text);
    }
    if (!read_port(reader, "--modbus-tcp", address, &self->modbus_tcp) ||
        !read_port(reader, "--socketcand", address, &self->socketcand) ||
        !read_port(reader, "--http", address, &self->http)) {
        return false;
    }
    const struct svl_plan_text token = given(reader, "--token");
    self->token = token.text;
    if (token.text != NULL && !fits_a_header(token.text)) {
        return svl_fail_at(reader->error, token.place, "a token is printable ASCII, with no space");
    }
    if (self->http.wanted && token.text == NULL && !svl_endpoint_is_loopback(&address)) {
        return svl_fail_at(reader->error, listen.place,
                           "other machines can reach %s, so HTTP there needs --token", listen.text);
    }
    return true;
}

static bool read_interface(const struct reader *reader, const char **interface)
{
    const struct svl_plan_text name = given(reader, "--ethercat");
    *interface = name.text;
    return name.text == NULL || svl_ethernet_check_name(name.text, reader->error) ||
           svl_error_locate(reader->error, name.place);
}

static bool read_can_links(const struct reader *reader, struct svl_serve_options *self)
{
    self->slcan_path = given_path(reader, "--slcan");
    self->socketcan_interface = given(reader, "--socketcan").text;
    self->plan.on_canopen =
        self->slcan_path != NULL || self->socketcand.wanted || self->socketcan_interface != NULL;
    return !self->plan.on_canopen || self->ethercat_interface == NULL ||
           svl_fail(reader->error, "a drive is on EtherCAT or on CANopen, not on both; leave out "
                                   "--ethercat or the CAN link, or start a server for each");
}

bool svl_serve_options_read(struct svl_serve_options *self, const struct svl_arguments *arguments,
                            const char *machine_text, struct svl_error *error)
{
    *self = (struct svl_serve_options){.command = arguments->command};
    const struct reader reader = {arguments, machine_text, &self->plan, error};
    if (!read_drives(&reader) || !read_clock(&reader, &self->clock) ||
        !read_busy_poll(&reader, &self->busy_poll) || !read_network(&reader, self) ||
        !read_interface(&reader, &self->ethercat_interface) || !read_can_links(&reader, self)) {
        return false;
    }
    self->modbus_rtu_path = given_path(&reader, "--modbus-rtu");
    self->plan.on_modbus = self->modbus_rtu_path != NULL || self->modbus_tcp.wanted;
    self->state_path = given_path(&reader, "--state");
    self->capture_path = given_path(&reader, "--pcap");
    return true;
}
