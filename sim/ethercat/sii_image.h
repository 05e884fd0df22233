/* What a slave's EEPROM holds from the factory (ETG.2010), made from its model alone. */
#pragma once

#include "firmware/base/model.h"

enum {
    SVL_SII_BYTES = 4096,
    SVL_SII_CONFIGURATION_BYTES = 14, /* what the chip loads; their checksum follows */
};

/* Where the whole does not fit, the PDOs' entries lose their names, and then the PDOs go. */
void svl_sii_image(const struct svl_model *model, uint16_t alias, uint8_t image[SVL_SII_BYTES]);

uint8_t svl_sii_checksum(const uint8_t configuration[SVL_SII_CONFIGURATION_BYTES]);

/* That of object 1008h, or else the model's own. */
const char *svl_device_name(const struct svl_model *model);
