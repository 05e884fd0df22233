#include "sim/ethercat/fmmu.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "sim/ethercat/esc.h"

enum {
    BITS = 8
};

/* Where a datagram and an FMMU meet. */
struct overlap {
    uint8_t *data;
    uint32_t data_bit;
    uint32_t bit_count;
    uint32_t physical_bit;
    unsigned transfer; /* 0 if they do not */
};

static struct svl_fmmu decode(const uint8_t *registers)
{
    const uint64_t first_byte = svl_get_le32(registers + SVL_FMMU_LOGICAL_START);
    const uint64_t last_byte = first_byte + svl_get_le16(registers + SVL_FMMU_LENGTH) - 1;
    return (struct svl_fmmu){
        .first_bit = first_byte * BITS + registers[SVL_FMMU_LOGICAL_START_BIT] % BITS,
        .end_bit = last_byte * BITS + registers[SVL_FMMU_LOGICAL_STOP_BIT] % BITS + 1,
        .physical_bit = (uint32_t)svl_get_le16(registers + SVL_FMMU_PHYSICAL_START) * BITS +
                        registers[SVL_FMMU_PHYSICAL_START_BIT] % BITS,
        .transfer = registers[SVL_FMMU_TYPE] & SVL_TRANSFER_BOTH,
    };
}

bool svl_fmmus_access(struct svl_esc *esc, struct svl_esc_access access)
{
    const uint32_t count = esc->design.fmmu_count;
    access = svl_esc_access_within(access, SVL_ESC_FMMUS, count * SVL_FMMU_REGISTER_BYTES);
    svl_esc_copy(esc, access);
    if (access.from != NULL) {
        struct svl_fmmus *self = &esc->fmmus;
        self->count = 0;
        for (uint32_t i = 0; i < count; i++) {
            const uint8_t *registers = &esc->memory[SVL_ESC_FMMUS + i * SVL_FMMU_REGISTER_BYTES];
            if ((registers[SVL_FMMU_ACTIVATE] & SVL_FMMU_ACTIVE) != 0 &&
                svl_get_le16(registers + SVL_FMMU_LENGTH) > 0) {
                self->active[self->count++] = decode(registers);
            }
        }
    }
    return access.size > 0;
}

static struct overlap overlap_of(const struct svl_fmmu *fmmu, const struct svl_datagram *datagram)
{
    const uint64_t own_first = (uint64_t)svl_datagram_logical_address(datagram) * BITS;
    const uint64_t own_end = own_first + (uint64_t)datagram->size * BITS;
    const uint64_t first = own_first > fmmu->first_bit ? own_first : fmmu->first_bit;
    const uint64_t end = own_end < fmmu->end_bit ? own_end : fmmu->end_bit;
    if (first >= end) {
        return (struct overlap){0};
    }
    return (struct overlap){
        .data = datagram->data,
        .data_bit = (uint32_t)(first - own_first),
        .bit_count = (uint32_t)(end - first),
        .physical_bit = fmmu->physical_bit + (uint32_t)(first - fmmu->first_bit),
        .transfer = fmmu->transfer & datagram->transfer,
    };
}

/* The whole bytes that hold the overlap's bits. */
static struct svl_esc_access access_of(const struct overlap *overlap)
{
    return (struct svl_esc_access){
        .address = overlap->physical_bit / BITS,
        .size = (overlap->physical_bit % BITS + overlap->bit_count + BITS - 1) / BITS,
        .side = SVL_SIDE_MASTER,
    };
}

static void copy_bits(uint8_t *to, uint32_t to_bit, const uint8_t *from, uint32_t from_bit,
                      uint32_t count)
{
    for (uint32_t i = 0; i < count; i++, to_bit++, from_bit++) {
        const unsigned value = (unsigned)from[from_bit / BITS] >> from_bit % BITS & 1u;
        uint8_t *byte = &to[to_bit / BITS];
        *byte = (uint8_t)((*byte & ~(1u << to_bit % BITS)) | value << to_bit % BITS);
    }
}

/* Returns the transfers that succeeded. Bits outside the overlap stay as they are, on both sides.
 */
static unsigned serve_bits(struct svl_esc *esc, const struct overlap *overlap)
{
    struct svl_esc_access read = access_of(overlap);
    struct svl_esc_access write = read;
    const uint32_t bit = overlap->physical_bit % BITS;

    uint8_t incoming[SVL_FRAME_MAX_BYTES + 1];
    memset(incoming, 0, write.size);
    incoming[0] = svl_sm_peek(esc, write.address);
    incoming[write.size - 1] = svl_sm_peek(esc, write.address + write.size - 1);
    copy_bits(incoming, bit, overlap->data, overlap->data_bit, overlap->bit_count);
    write.from = incoming;

    uint8_t outgoing[SVL_FRAME_MAX_BYTES + 1];
    memcpy(outgoing, incoming, read.size);
    read.into = outgoing;

    unsigned done = 0;
    if ((overlap->transfer & SVL_TRANSFER_READ) != 0 && svl_esc_access(esc, read)) {
        copy_bits(overlap->data, overlap->data_bit, outgoing, bit, overlap->bit_count);
        done |= SVL_TRANSFER_READ;
    }
    if ((overlap->transfer & SVL_TRANSFER_WRITE) != 0 && svl_esc_access(esc, write)) {
        done |= SVL_TRANSFER_WRITE;
    }
    return done;
}

static unsigned serve_overlap(struct svl_esc *esc, const struct overlap *overlap)
{
    const bool whole_bytes =
        (overlap->data_bit | overlap->bit_count | overlap->physical_bit) % BITS == 0;
    if (!whole_bytes || overlap->transfer == SVL_TRANSFER_BOTH) {
        return serve_bits(esc, overlap);
    }
    struct svl_esc_access access = access_of(overlap);
    uint8_t *data = &overlap->data[overlap->data_bit / BITS];
    if (overlap->transfer == SVL_TRANSFER_WRITE) {
        access.from = data;
    } else {
        access.into = data;
    }
    return svl_esc_access(esc, access) ? overlap->transfer : 0;
}

static unsigned serve_each(struct svl_esc *esc, const struct svl_datagram *datagram, bool writing)
{
    unsigned done = 0;
    for (size_t i = 0; i < esc->fmmus.count; i++) {
        const struct svl_fmmu *fmmu = &esc->fmmus.active[i];
        if (((fmmu->transfer & SVL_TRANSFER_WRITE) != 0) == writing) {
            const struct overlap overlap = overlap_of(fmmu, datagram);
            done |= overlap.transfer != 0 ? serve_overlap(esc, &overlap) : 0;
        }
    }
    return done;
}

unsigned svl_fmmus_serve(struct svl_esc *esc, const struct svl_datagram *datagram)
{
    /* Outputs first: a master may lay the inputs over them. */
    const unsigned done = serve_each(esc, datagram, true);
    return done | serve_each(esc, datagram, false);
}

unsigned svl_fmmus_foresee(const struct svl_esc *esc, const struct svl_datagram *datagram)
{
    unsigned ended = 0;
    for (size_t i = 0; i < esc->fmmus.count; i++) {
        const struct overlap overlap = overlap_of(&esc->fmmus.active[i], datagram);
        const struct svl_esc_access access = access_of(&overlap);
        ended |= svl_sm_ending_in(esc, overlap.transfer, access.address, access.size);
    }
    return ended;
}
