/*
 * Starts a motor over Modbus, jams it, and sees the drive trip.
 *
 *     cc jam.c $(pkg-config --cflags --libs servoloom) -o jam
 */
#include <stdio.h>

#include <servoloom/servoloom.h>

static void print_line(void *context, double time_s, const char *text)
{
    (void)context;
    printf("[%.3f s] %s\n", time_s, text);
}

static bool start(struct svl_sim *sim)
{
    /* Station 1, write register 0603h, the speed: 600 rpm. Then the CRC. */
    static const uint8_t request[] = {0x01, 0x06, 0x06, 0x03, 0x02, 0x58, 0x79, 0xD8};
    uint8_t reply[SVL_SIM_MODBUS_BYTES];
    double speed_rpm = 0;
    if (svl_sim_modbus(sim, request, sizeof request, reply) == 0 ||
        !svl_sim_set_input(sim, 0, "DI1", true) || !svl_sim_step(sim, 0.5) ||
        !svl_sim_read(sim, 0, "shaft.speed_rpm", &speed_rpm)) {
        return false;
    }
    printf("The shaft turns at %.0f rpm.\n", speed_rpm);
    return true;
}

static bool jam(struct svl_sim *sim)
{
    if (!svl_sim_set_fault(sim, 0, "jam", 1) || !svl_sim_step(sim, 5.0)) {
        return false;
    }
    printf("Jammed, the drive shows %s.\n", svl_sim_read_text(sim, 0, "alarm"));
    return true;
}

int main(void)
{
    const char *const speed_mode[] = {"H02_00=0", "H06_05=200", NULL};
    const struct svl_sim_setup setup = {.model = "aimotor", .set = speed_mode, .log = print_line};
    char error[SVL_SIM_ERROR_BYTES];
    struct svl_sim *sim = svl_sim_create(&setup, error, sizeof error);
    const bool ok = sim != NULL && start(sim) && jam(sim);
    if (!ok) {
        (void)fprintf(stderr, "%s\n", sim != NULL ? svl_sim_error(sim) : error);
    }
    svl_sim_destroy(sim);
    return ok ? 0 : 1;
}
