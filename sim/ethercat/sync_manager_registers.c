/* The registers of the SyncManagers. */
#include "sim/ethercat/esc.h"

void svl_sm_reset(struct svl_esc *esc)
{
    for (unsigned i = 0; i < SVL_ESC_SYNC_MANAGER_COUNT; i++) {
        esc->buffers[i].activation_unseen = false;
        svl_sm_restart(esc, i);
    }
}

static void mark_activation(struct svl_esc *esc, unsigned number, bool unseen)
{
    esc->buffers[number].activation_unseen = unseen;
    bool any = false;
    for (unsigned i = 0; i < SVL_ESC_SYNC_MANAGER_COUNT; i++) {
        any = any || esc->buffers[i].activation_unseen;
    }
    svl_esc_set_al_event(esc, SVL_AL_EVENT_SM_ACTIVATION, any);
    esc->raised |= unseen ? SVL_AL_EVENT_SM_ACTIVATION : 0;
}

static bool write_as_master(struct svl_esc *esc, unsigned number, struct svl_esc_access access)
{
    const uint8_t *registers = &esc->memory[svl_sm_address(number)];
    const uint8_t before = registers[SVL_SM_ACTIVATE];
    const bool locked = (before & SVL_SM_ACTIVATE_ENABLE) != 0;
    const struct svl_esc_access setup =
        svl_esc_access_within(access, svl_sm_address(number), locked ? 0 : SVL_SM_STATUS);
    const struct svl_esc_access activation =
        svl_esc_access_within(access, svl_sm_address(number) + SVL_SM_ACTIVATE, 1);
    svl_esc_copy(esc, setup);
    svl_esc_copy(esc, activation);

    const unsigned changed = before ^ registers[SVL_SM_ACTIVATE];
    if ((changed & SVL_SM_ACTIVATE_ENABLE) != 0) {
        svl_sm_restart(esc, number);
    }
    if (changed != 0) {
        mark_activation(esc, number, true);
    }
    return setup.size + activation.size > 0;
}

static bool access_own_registers(struct svl_esc *esc, unsigned number, struct svl_esc_access access)
{
    if (access.from == NULL) {
        svl_esc_copy(esc, access);
        if (access.side == SVL_SIDE_APPLICATION && esc->buffers[number].activation_unseen &&
            svl_esc_access_covers(access, svl_sm_address(number) + SVL_SM_ACTIVATE)) {
            mark_activation(esc, number, false);
        }
        return true;
    }
    if (access.side == SVL_SIDE_MASTER) {
        return write_as_master(esc, number, access);
    }
    svl_esc_copy(esc,
                 svl_esc_access_within(access, svl_sm_address(number) + SVL_SM_PDI_CONTROL, 1));
    if (svl_sm_is_deactivated(esc, number)) {
        svl_sm_restart(esc, number);
    }
    return true;
}

bool svl_sm_access_registers(struct svl_esc *esc, struct svl_esc_access access)
{
    bool taken = false;
    for (unsigned i = (access.address - SVL_ESC_SYNC_MANAGERS) / SVL_SM_REGISTER_BYTES;
         svl_sm_address(i) < access.address + access.size; i++) {
        taken |= access_own_registers(
            esc, i, svl_esc_access_within(access, svl_sm_address(i), SVL_SM_REGISTER_BYTES));
    }
    return taken;
}
