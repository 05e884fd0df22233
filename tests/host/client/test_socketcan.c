/* The SDO client on a socket pair, against the frames of CiA 301. */
#include "tests/support/check.h"

#include <linux/can.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "host/client/links.h"
#include "host/setup/keys.h"
#include "host/setup/shelf.h"

struct stand {
    struct svl_client client;
    int bus;
    struct svl_error error;
};

static void open_node_5(struct stand *self)
{
    int ends[2];
    *self = (struct stand){0};
    assert_int_equal(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, ends), 0);
    assert_true(svl_model_find("generic", &self->client.model, &self->error));
    self->bus = ends[1];
    const struct svl_client_route route = {
        .target = "can0", .station = 5, .timeout_ms = 30000, .ignores_identity = true};
    assert_int_equal(svl_client_adopt_can_socket(&self->client, ends[0], &route, &self->error),
                     SVL_CLIENT_DONE);
}

static void close_stand(struct stand *self)
{
    svl_client_close(&self->client);
    close(self->bus);
}

static void queue(const struct stand *self, canid_t id, const char *data)
{
    struct can_frame frame = {.can_id = id, .len = CAN_MAX_DLEN};
    memcpy(frame.data, data, CAN_MAX_DLEN);
    assert_int_equal(write(self->bus, &frame, sizeof frame), sizeof frame);
}

static void expect_request(const struct stand *self, const char *data)
{
    struct can_frame frame;
    assert_int_equal(read(self->bus, &frame, sizeof frame), sizeof frame);
    assert_int_equal(frame.can_id, 0x605);
    assert_memory_equal(frame.data, data, CAN_MAX_DLEN);
}

static void a_read_passes_over_other_nodes_and_stale_answers(void **state)
{
    (void)state;
    struct stand stand;
    open_node_5(&stand);
    queue(&stand, 0x586, "\x4F\x60\x60\x00\x01\x00\x00\x00");
    queue(&stand, 0x585, "\x4F\x61\x60\x00\x02\x00\x00\x00");
    queue(&stand, 0x585, "\x4F\x60\x60\x00\xFD\x00\x00\x00");
    struct svl_client_value value;
    const struct svl_entry mode = svl_key_lookup(stand.client.model, "6060:00");
    assert_int_equal(svl_client_read(&stand.client, mode, &value, &stand.error), SVL_CLIENT_DONE);
    assert_int_equal(value.raw, -3);
    expect_request(&stand, "\x40\x60\x60\x00\x00\x00\x00\x00");
    close_stand(&stand);
}

static void a_write_has_its_objects_size_and_an_abort_is_explained(void **state)
{
    (void)state;
    struct stand stand;
    open_node_5(&stand);
    queue(&stand, 0x585, "\x80\x71\x60\x00\x22\x00\x00\x08");
    const struct svl_entry torque = svl_key_lookup(stand.client.model, "6071:00");
    assert_int_equal(svl_client_write(&stand.client, torque, -2, &stand.error), SVL_CLIENT_REFUSED);
    assert_non_null(strstr(stand.error.message, "abort 08000022h, the drive's present state"));
    expect_request(&stand, "\x2B\x71\x60\x00\xFE\xFF\x00\x00");
    close_stand(&stand);
}

static void an_abort_that_only_a_real_drive_sends_is_explained_too(void **state)
{
    (void)state;
    static const struct {
        const char *frame;
        const char *words;
    } ABORTS[] = {
        {"\x80\x71\x60\x00\x47\x00\x04\x06", "06040047h, it clashes with something inside"},
        {"\x80\x71\x60\x00\x36\x00\x09\x06", "06090036h, the maximum would be below"},
        {"\x80\x71\x60\x00\x23\x00\x0A\x06", "060A0023h, the drive has no SDO connection"},
        {"\x80\x71\x60\x00\x00\x00\x00\x08", "08000000h, a general error"},
        {"\x80\x71\x60\x00\x23\x00\x00\x08", "08000023h, the drive has no object dictionary"},
        {"\x80\x71\x60\x00\x78\x56\x34\x12", "12345678h, which CiA 301 does not explain"},
    };
    struct stand stand;
    open_node_5(&stand);
    const struct svl_entry torque = svl_key_lookup(stand.client.model, "6071:00");
    for (size_t i = 0; i < sizeof ABORTS / sizeof *ABORTS; i++) {
        queue(&stand, 0x585, ABORTS[i].frame);
        assert_int_equal(svl_client_write(&stand.client, torque, 1, &stand.error),
                         SVL_CLIENT_REFUSED);
        assert_non_null(strstr(stand.error.message, ABORTS[i].words));
        expect_request(&stand, "\x2B\x71\x60\x00\x01\x00\x00\x00");
    }
    close_stand(&stand);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_read_passes_over_other_nodes_and_stale_answers),
        cmocka_unit_test(a_write_has_its_objects_size_and_an_abort_is_explained),
        cmocka_unit_test(an_abort_that_only_a_real_drive_sends_is_explained_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
