#include "host/traffic/image.h"

#include "firmware/bus/bits.h"
#include "firmware/bus/ethercat/registers.h"

/* Its own, or else the stalest, emptied for it. */
static struct svl_image *image_for(struct svl_traffic *traffic, const struct svl_datagram *sent)
{
    const uint32_t address = svl_datagram_logical_address(sent);
    struct svl_image *stalest = traffic->images;
    for (size_t i = 0; i < SVL_KEPT_IMAGES && stalest->rhythm.count > 0; i++) {
        struct svl_image *image = &traffic->images[i];
        if (image->address == address && image->transfer == sent->transfer) {
            return image;
        }
        if (image->rhythm.count == 0 || image->rhythm.last_ns < stalest->rhythm.last_ns) {
            stalest = image;
        }
    }
    stalest->rhythm.count = 0;
    stalest->address = address;
    stalest->transfer = sent->transfer;
    return stalest;
}

void svl_image_take(struct svl_traffic *traffic, const struct svl_datagram *sent,
                    const struct svl_datagram *returned)
{
    struct svl_image *image = image_for(traffic, sent);
    svl_rhythm_beat(&image->rhythm, traffic->machine->time_ns);
    image->size = sent->size;
    image->working_counter = returned->working_counter;
    memcpy(image->sent, sent->data, sent->size);
    memcpy(image->returned, returned->data, sent->size);
}

/* The bit of the image that an FMMU maps onto these bits of the chip's memory; or -1. */
static int64_t find_bits(const struct svl_esc *esc, const struct svl_image *image,
                         unsigned transfer, int64_t physical_bit, unsigned count)
{
    for (size_t i = 0; i < esc->fmmus.count; i++) {
        const struct svl_fmmu *fmmu = &esc->fmmus.active[i];
        const int64_t within = physical_bit - fmmu->physical_bit;
        const int64_t bit = (int64_t)fmmu->first_bit + within - 8 * (int64_t)image->address;
        if ((fmmu->transfer & image->transfer & transfer) != 0 && within >= 0 &&
            fmmu->first_bit + (uint64_t)within + count <= fmmu->end_bit && bit >= 0 &&
            bit + count <= 8 * (int64_t)image->size) {
            return bit;
        }
    }
    return -1;
}

bool svl_decode_image(const struct svl_machine *machine, size_t drive,
                      const struct svl_image *image, enum svl_direction direction,
                      struct svl_decoded *decoded)
{
    const struct svl_node *node = &machine->nodes[drive];
    if (node->station == NULL || image->rhythm.count == 0) {
        return false;
    }
    const bool is_output = direction == SVL_RX;
    const struct svl_esc *esc = &node->station->esc;
    const struct svl_pdo_plan *plan = &node->drive.slave.process.plans[direction];
    const int64_t start = svl_get_le16(
        esc->memory + svl_sm_register(is_output ? SVL_SM_OUTPUTS : SVL_SM_INPUTS, SVL_SM_START));
    *decoded = (struct svl_decoded){
        .bus = "EtherCAT",
        .service = svl_words_format(is_output ? "RxPDO" : "TxPDO"),
        .drive = (int32_t)drive,
        .summary = svl_words_format("working counter %u", image->working_counter),
    };
    for (size_t i = 0; i < plan->count; i++) {
        const struct svl_pdo_slot *slot = &plan->slots[i];
        const int64_t bit =
            find_bits(esc, image, is_output ? SVL_TRANSFER_WRITE : SVL_TRANSFER_READ,
                      8 * start + slot->first_bit, slot->bits);
        if (bit >= 0) {
            svl_decoded_add(
                decoded, slot->entry,
                svl_get_bits(is_output ? image->sent : image->returned, (size_t)bit, slot->bits));
        }
    }
    return decoded->value_count > 0;
}
