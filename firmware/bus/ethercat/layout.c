#include "firmware/bus/ethercat/layout.h"

#include "firmware/bus/pdo.h"

static uint8_t own_or(uint8_t own, uint8_t usual)
{
    return own != 0 ? own : usual;
}

struct svl_sm_layout svl_sm_layout(const struct svl_model *model, enum svl_sync_manager number)
{
    const struct svl_ethercat_traits *traits = &model->ethercat;
    const uint8_t in = SVL_SM_CONTROL_PDI_EVENT;
    const uint8_t out = SVL_SM_CONTROL_PDI_EVENT | SVL_SM_CONTROL_MASTER_WRITES;
    switch (number) {
    case SVL_SM_MAILBOX_OUT:
        return (struct svl_sm_layout){traits->mailbox_out_address, traits->mailbox_out_bytes,
                                      out | SVL_SM_CONTROL_MAILBOX};
    case SVL_SM_MAILBOX_IN:
        return (struct svl_sm_layout){traits->mailbox_in_address, traits->mailbox_in_bytes,
                                      in | SVL_SM_CONTROL_MAILBOX};
    case SVL_SM_OUTPUTS:
        return (struct svl_sm_layout){
            traits->outputs_address, svl_pdo_default_bytes(model, SVL_RX),
            own_or(traits->outputs_control, out | SVL_SM_CONTROL_WATCHDOG)};
    default:
        return (struct svl_sm_layout){traits->inputs_address, svl_pdo_default_bytes(model, SVL_TX),
                                      own_or(traits->inputs_control, in)};
    }
}
