#include "sim/ethercat/memory.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "sim/ethercat/esc.h"

void svl_esc_copy(struct svl_esc *esc, struct svl_esc_access access)
{
    if (access.from != NULL) {
        memcpy(&esc->memory[access.address], access.from, access.size);
    } else if (access.into != NULL) {
        memcpy(access.into, &esc->memory[access.address], access.size);
    }
}

bool svl_esc_access(struct svl_esc *esc, struct svl_esc_access access)
{
    const struct svl_esc_access low = svl_esc_access_within(access, 0, SVL_ESC_PROCESS_MEMORY);
    const struct svl_esc_access high =
        svl_esc_access_within(access, SVL_ESC_PROCESS_MEMORY, SVL_ESC_RAM_BYTES);
    const bool low_taken = low.size > 0 && svl_esc_access_registers(esc, low);
    const bool high_taken = high.size > 0 && esc->has_configuration && svl_sm_access_ram(esc, high);
    return low_taken || high_taken;
}

void svl_esc_set_al_event(struct svl_esc *esc, uint32_t events, bool on)
{
    uint8_t *request = &esc->memory[SVL_ESC_AL_EVENT];
    svl_put_le32(request, (svl_get_le32(request) & ~events) | (on ? events : 0));
}

void svl_esc_set_master_event(struct svl_esc *esc, uint16_t events, bool on)
{
    uint8_t *request = &esc->memory[SVL_ESC_MASTER_EVENT];
    svl_put_le16(request, (uint16_t)((svl_get_le16(request) & ~events) | (on ? events : 0)));
}

void svl_esc_count(struct svl_esc *esc, uint16_t counter)
{
    if (esc->memory[counter] < UINT8_MAX) {
        esc->memory[counter]++;
    }
}
