#include "host/setup/stations.h"

#include "firmware/base/bytes.h"
#include "models/catalogue.h"
#include "sim/ethercat/sii_image.h"

static const char *const STATE_NAMES[SVL_AL_STATE_MASK + 1] = {
    [SVL_AL_INIT] = "INIT",     [SVL_AL_PREOP] = "PREOP", [SVL_AL_BOOT] = "BOOT",
    [SVL_AL_SAFEOP] = "SAFEOP", [SVL_AL_OP] = "OP",
};

static bool has_ethercat(const struct svl_model *model)
{
    return model->ethercat.present;
}

static bool can_have_canopen(const struct svl_model *model)
{
    return model->canopen.present || model->on_canopen != NULL;
}

static bool refuse(const struct svl_model *model, const char *bus,
                   bool (*has_bus)(const struct svl_model *model), struct svl_error *error)
{
    (void)svl_fail(error, "the model %s has no %s", model->name, bus);
    const char *joint = "; these have: ";
    for (const struct svl_model *const *known = svl_models; *known != NULL; known++) {
        if (has_bus(*known)) {
            svl_error_append(error, "%s%s", joint, (*known)->name);
            joint = ", ";
        }
    }
    return false;
}

bool svl_model_check_ethercat(const struct svl_model *model, struct svl_error *error)
{
    return model->ethercat.present || refuse(model, "EtherCAT", has_ethercat, error);
}

bool svl_model_check_canopen(const struct svl_model *model, struct svl_error *error)
{
    return model->canopen.present || refuse(model, "CANopen", can_have_canopen, error);
}

void svl_station_set_alias(struct svl_node *node, uint16_t alias)
{
    svl_sii_image(node->model, alias, node->station->esc.eeprom.bytes);
    svl_station_reset(node->station);
}

struct svl_station_status svl_station_status(const struct svl_node *node)
{
    const struct svl_esc *esc = &node->station->esc;
    const char *state = STATE_NAMES[svl_esc_state(esc)];
    const bool has_error = (esc->memory[SVL_ESC_AL_STATUS] & SVL_AL_ERROR) != 0;
    return (struct svl_station_status){
        .state = state != NULL ? state : STATE_NAMES[SVL_AL_INIT],
        .al_status_code = has_error ? svl_get_le16(&esc->memory[SVL_ESC_AL_STATUS_CODE]) : 0,
        .address = svl_get_le16(&esc->memory[SVL_ESC_STATION_ADDRESS]),
        .alias = svl_get_le16(&esc->memory[SVL_ESC_STATION_ALIAS]),
    };
}
