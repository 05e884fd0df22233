#include "sim/ethercat/station.h"

#include <string.h>

void svl_station_init(struct svl_station *self, const struct svl_model *model, uint32_t seed)
{
    memset(self, 0, sizeof *self);
    svl_esc_init(&self->esc, (struct svl_esc_design){.fmmu_count = SVL_ESC_MAX_FMMUS,
                                                     .wide_clock = model->ethercat.dc_bits != 32,
                                                     .long_eeprom_reads = true,
                                                     .seed = seed});
    svl_sii_image(model, 0, self->esc.eeprom.bytes);
    svl_station_reset(self);
}

void svl_station_reset(struct svl_station *self)
{
    svl_esc_reset(&self->esc);
    svl_pacing_init(&self->pacing);
}
