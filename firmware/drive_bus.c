/* Ties the EtherCAT slave to the dictionary and the axes. */
#include "firmware/drive.h"

void svl_drive_attach_ethercat(struct svl_drive *self, struct svl_esc_port port,
                               uint32_t jitter_allowance_us)
{
    self->esc = port;
    self->jitter_allowance_us = jitter_allowance_us;
}
