#include "firmware/dictionary/store.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/base/crc.h"

static const uint8_t MAGIC[4] = {'S', 'V', 'L', 'S'};

enum {
    VERSION_AT = 4,
    COUNT_AT = 6,
    SEQUENCE_AT = 8,
    CRC_AT = 12
};

struct bank {
    enum svl_store_status status;
    uint32_t sequence;
    uint16_t count;
};

static size_t record_offset(size_t number)
{
    return SVL_STORE_HEADER_BYTES + number * SVL_STORE_RECORD_BYTES;
}

static struct bank inspect(const struct svl_storage *storage, unsigned bank)
{
    static const uint8_t ERASED = SVL_STORAGE_ERASED;
    uint8_t header[SVL_STORE_HEADER_BYTES];
    if (!storage->read(storage->context, bank, 0, header, sizeof header)) {
        return (struct bank){.status = SVL_STORE_FAILED};
    }
    if (memcmp(header, MAGIC, sizeof MAGIC) != 0) {
        /* The magic's last byte is the last of a save, so without it nothing was ever complete. */
        const bool unfinished = header[sizeof MAGIC - 1] == ERASED;
        return (struct bank){.status = unfinished ? SVL_STORE_EMPTY : SVL_STORE_DAMAGED};
    }
    const bool is_later = svl_get_le16(header + VERSION_AT) > SVL_STORE_VERSION;
    const uint16_t count = svl_get_le16(header + COUNT_AT);
    uint32_t crc = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t record[SVL_STORE_RECORD_BYTES];
        if (!storage->read(storage->context, bank, record_offset(i), record, sizeof record)) {
            /* A later release may have larger banks. An erase that was cut short looks alike. */
            const bool outgrew = is_later && header[VERSION_AT + 1] == 0;
            return (struct bank){.status = outgrew ? SVL_STORE_NEWER : SVL_STORE_DAMAGED};
        }
        crc = svl_crc32(crc, record, sizeof record);
    }
    /* The version is believed only under its CRC, since a later one locks the store. */
    if (svl_crc32(crc, header, CRC_AT) != svl_get_le32(header + CRC_AT)) {
        return (struct bank){.status = SVL_STORE_DAMAGED};
    }
    if (is_later) {
        return (struct bank){.status = SVL_STORE_NEWER};
    }
    return (struct bank){SVL_STORE_GOOD, svl_get_le32(header + SEQUENCE_AT), count};
}

static bool outranks(struct bank one, struct bank other)
{
    static const uint8_t RANK[] = {
        [SVL_STORE_EMPTY] = 0, [SVL_STORE_DAMAGED] = 1, [SVL_STORE_FAILED] = 2,
        [SVL_STORE_GOOD] = 3,  [SVL_STORE_NEWER] = 4,
    };
    if (one.status != other.status) {
        return RANK[one.status] > RANK[other.status];
    }
    return (int32_t)(one.sequence - other.sequence) > 0;
}

static void adopt(struct svl_store *self, unsigned number, struct bank bank)
{
    self->bank = number;
    self->status = bank.status;
    self->sequence = bank.sequence;
    self->count = bank.count;
}

void svl_store_open(struct svl_store *self, const struct svl_storage *storage, unsigned first_bank)
{
    *self = (struct svl_store){.storage = storage, .first_bank = first_bank};
    const struct bank first = inspect(storage, first_bank);
    const struct bank second = inspect(storage, first_bank + 1);
    if (outranks(first, second)) {
        adopt(self, first_bank, first);
    } else {
        adopt(self, first_bank + 1, second);
    }
    self->fell_back = self->status == SVL_STORE_GOOD &&
                      (first.status == SVL_STORE_DAMAGED || second.status == SVL_STORE_DAMAGED);
}

bool svl_store_record(const struct svl_store *self, size_t number, struct svl_record *record)
{
    const struct svl_storage *storage = self->storage;
    uint8_t bytes[SVL_STORE_RECORD_BYTES];
    if (number >= self->count ||
        !storage->read(storage->context, self->bank, record_offset(number), bytes, sizeof bytes)) {
        return false;
    }
    *record = (struct svl_record){svl_get_le32(bytes), svl_get_le32(bytes + 4)};
    return true;
}

struct svl_store_writer svl_store_begin(struct svl_store *self)
{
    const unsigned bank = self->bank == self->first_bank ? self->first_bank + 1 : self->first_bank;
    return (struct svl_store_writer){
        .store = self,
        .bank = bank,
        .failed =
            self->status == SVL_STORE_NEWER || !self->storage->erase(self->storage->context, bank),
    };
}

static void write(struct svl_store_writer *writer, size_t offset, const uint8_t *bytes, size_t size)
{
    const struct svl_storage *storage = writer->store->storage;
    writer->failed =
        writer->failed || !storage->write(storage->context, writer->bank, offset, bytes, size);
}

void svl_store_add(struct svl_store_writer *writer, struct svl_record record)
{
    uint8_t bytes[SVL_STORE_RECORD_BYTES];
    svl_put_le32(bytes, record.key);
    svl_put_le32(bytes + 4, record.value);
    write(writer, record_offset(writer->count++), bytes, sizeof bytes);
    writer->crc = svl_crc32(writer->crc, bytes, sizeof bytes);
}

bool svl_store_end(struct svl_store_writer *writer)
{
    struct svl_store *self = writer->store;
    uint8_t header[SVL_STORE_HEADER_BYTES];
    memcpy(header, MAGIC, sizeof MAGIC);
    svl_put_le16(header + VERSION_AT, SVL_STORE_VERSION);
    svl_put_le16(header + COUNT_AT, writer->count);
    svl_put_le32(header + SEQUENCE_AT, self->sequence + 1);
    svl_put_le32(header + CRC_AT, svl_crc32(writer->crc, header, CRC_AT));
    write(writer, sizeof MAGIC, header + sizeof MAGIC, sizeof header - sizeof MAGIC);
    write(writer, 0, header, sizeof MAGIC);
    if (writer->failed || !self->storage->finish(self->storage->context, writer->bank)) {
        return false;
    }
    const struct bank written = inspect(self->storage, writer->bank);
    if (written.status != SVL_STORE_GOOD) {
        return false;
    }
    adopt(self, writer->bank, written);
    return true;
}
