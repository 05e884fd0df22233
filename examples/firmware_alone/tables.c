/* A model's tables, and what a board must set aside to run them. */
#include <stdio.h>

#include "firmware/drive.h"

extern const struct svl_model svl_model_cs;

int main(void)
{
    const struct svl_model *model = &svl_model_cs;
    printf("%s needs %zu bytes of RAM, and flash banks of %zu bytes.\n", model->name,
           sizeof(struct svl_drive) + svl_drive_room_bytes(model), svl_drive_bank_bytes(model));
    return 0;
}
