#include "host/tail.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "base/status.h"

/* Few enough rows to take over in a millisecond or so. */
enum { TAIL_SIZE = 64 * 1024 };

/* In the file, all numbers have their least significant byte first. */
struct record_head {
    uint32_t size, checksum; /* of the rows */
};

struct row_head {
    uint64_t resource;
    uint32_t key_size, value_size;
};

static uint32_t checksum(const struct tail *tail, size_t start, size_t size)
{
    return (uint32_t)crc32_z(tail->generation, tail->records.data + start + sizeof(struct record_head), size);
}

/* With its head; 0 if there is no whole record of this generation. */
static size_t record_size(const struct tail *tail, size_t start)
{
    struct record_head head;
    if (tail->records.size - start < sizeof head)
        return 0;
    memcpy(&head, tail->records.data + start, sizeof head);
    size_t size = le32toh(head.size);
    bool is_whole = size && size <= tail->records.size - start - sizeof head;
    return is_whole && checksum(tail, start, size) == le32toh(head.checksum) ? sizeof head + size : 0;
}

static hy_status read_records(struct tail *tail, int file, const char *path)
{
    ssize_t size = buffer_reserve(&tail->records, TAIL_SIZE) ? pread(file, tail->records.data, TAIL_SIZE, 0) : -1;
    if (size < 0)
        return fail(HY_RTI_INTERNAL_ERROR, "cannot read %s: %s", path, strerror(errno));
    tail->records.size = (size_t)size;
    for (size_t next; (next = record_size(tail, tail->written));)
        tail->written += next;
    tail->records.size = tail->written;
    return HY_OK;
}

hy_status tail_open(struct tail *tail, const char *path, uint32_t generation)
{
    *tail = (struct tail){.generation = generation};
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (file < 0)
        return access(path, F_OK) ? HY_OK : fail(HY_RTI_INTERNAL_ERROR, "cannot open %s: %s", path, strerror(errno));
    tail->file = file;
    return read_records(tail, file, path);
}

void tail_close(struct tail *tail)
{
    if (tail->file)
        close(tail->file);
    buffer_free(&tail->records);
}

bool tail_add(struct tail *tail, uint64_t resource, hy_bytes key, hy_bytes value)
{
    struct row_head head = {htole64(resource), htole32((uint32_t)key.size), htole32((uint32_t)value.size)};
    if (!tail->file ||
        tail->records.size + sizeof(struct record_head) + sizeof head + key.size + value.size > TAIL_SIZE)
        return false;
    if (!tail_has_news(tail))
        buffer_append(&tail->records, &(struct record_head){0}, sizeof(struct record_head));
    buffer_append(&tail->records, &head, sizeof head);
    buffer_append(&tail->records, key.data, key.size);
    buffer_append(&tail->records, value.data, value.size);
    return true;
}

bool tail_write(struct tail *tail)
{
    size_t size = tail->records.size - tail->written, rows = size - sizeof(struct record_head);
    struct record_head head = {htole32((uint32_t)rows), htole32(checksum(tail, tail->written, rows))};
    memcpy(tail->records.data + tail->written, &head, sizeof head);
    if (pwrite(tail->file, tail->records.data + tail->written, size, (off_t)tail->written) != (ssize_t)size)
        return false;
    tail->written += size;
    return true;
}

void tail_roll_back(struct tail *tail)
{
    tail->records.size = tail->written;
}

/* This turn's record has no size yet, and runs to the end. */
void tail_visit(const struct tail *tail, void (*visit)(void *context, uint64_t resource, hy_bytes key, hy_bytes value),
                void *context)
{
    const uint8_t *records = tail->records.data;
    for (size_t at = 0; at < tail->records.size;) {
        struct record_head record;
        memcpy(&record, records + at, sizeof record);
        size_t end = at < tail->written ? at + sizeof record + le32toh(record.size) : tail->records.size;
        for (at += sizeof record; at < end;) {
            struct row_head row;
            memcpy(&row, records + at, sizeof row);
            hy_bytes key = {records + at + sizeof row, le32toh(row.key_size)};
            hy_bytes value = {records + at + sizeof row + key.size, le32toh(row.value_size)};
            visit(context, le64toh(row.resource), key, value);
            at += sizeof row + key.size + value.size;
        }
    }
}

void tail_start_again(struct tail *tail)
{
    tail->generation++;
    tail->records.size = tail->written = 0;
}
