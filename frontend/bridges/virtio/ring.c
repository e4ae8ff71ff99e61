#include "frontend/bridges/virtio/ring.h"

#include <inttypes.h>
#include <unistd.h>

enum { DESCRIPTOR_BYTES = 16, USED_ENTRY_BYTES = 8, INDEX_OFFSET = 2, ENTRIES_OFFSET = 4 };
enum { HAS_NEXT = 1, IS_WRITABLE = 2, IS_INDIRECT = 4 };
enum { INDEX_READS_MAX = 8 };

typedef enum address_space { IN_GUEST, IN_QEMU } address_space;

/* ---- Memory ---- */

static const memory_region *locate(const guest_memory *memory, address_space space,
                                   uint64_t address, size_t bytes, off_t *offset) {
    for (size_t i = 0; i < memory->region_count; i++) {
        const memory_region *region = &memory->regions[i];
        const uint64_t first = space == IN_GUEST ? region->guest_address : region->qemu_address;
        if (address >= first && bytes <= region->bytes &&
            address - first <= region->bytes - bytes) {
            *offset = (off_t)(region->file_offset + (address - first));
            return region;
        }
    }
    return NULL;
}

static bool is_outside(uint64_t address, size_t bytes, io_error *error) {
    return io_fail(error, "%zu bytes at %" PRIX64 "h are outside the guest's memory", bytes,
                   address);
}

static bool load(const virtio_ring *ring, address_space space, uint64_t address, uint8_t *data,
                 size_t bytes, io_error *error) {
    off_t offset = 0;
    const memory_region *region = locate(ring->memory, space, address, bytes, &offset);
    return (region && pread(region->fd, data, bytes, offset) == (ssize_t)bytes) ||
           is_outside(address, bytes, error);
}

static bool store(const virtio_ring *ring, address_space space, uint64_t address,
                  const uint8_t *data, size_t bytes, io_error *error) {
    off_t offset = 0;
    const memory_region *region = locate(ring->memory, space, address, bytes, &offset);
    return (region && pwrite(region->fd, data, bytes, offset) == (ssize_t)bytes) ||
           is_outside(address, bytes, error);
}

/* A file's bytes are not read at one moment, so an index counts once two reads agree. */
static bool load_index(const virtio_ring *ring, uint64_t address, uint16_t *index,
                       io_error *error) {
    for (unsigned i = 0; i < INDEX_READS_MAX; i++) {
        uint8_t bytes[2];
        if (!load(ring, IN_QEMU, address, bytes, sizeof bytes, error)) {
            return false;
        }
        const bool agrees = i > 0 && *index == virtio_number(bytes, sizeof bytes);
        *index = (uint16_t)virtio_number(bytes, sizeof bytes);
        if (agrees) {
            break;
        }
    }
    return true;
}

/* ---- Requests ---- */

static bool add_piece(const virtio_ring *ring, virtio_request *request, uint64_t address,
                      uint32_t bytes, bool is_writable, io_error *error) {
    virtio_reply *reply = &request->reply;
    if (bytes > REQUEST_BYTES_MAX - (is_writable ? reply->bytes : request->bytes)) {
        return io_fail(error, "a request has over %d bytes", REQUEST_BYTES_MAX);
    }
    if (!is_writable) {
        request->bytes += bytes;
        return reply->piece_count == 0
                   ? load(ring, IN_GUEST, address, request->data + request->bytes - bytes, bytes,
                          error)
                   : io_fail(error, "a buffer to be read follows one to be written");
    }
    off_t offset;
    reply->pieces[reply->piece_count].address = address;
    reply->pieces[reply->piece_count++].bytes = bytes;
    reply->bytes += bytes;
    return locate(ring->memory, IN_GUEST, address, bytes, &offset) ||
           is_outside(address, bytes, error);
}

static bool follow_chain(const virtio_ring *ring, uint16_t index, virtio_request *request,
                         io_error *error) {
    request->bytes = 0;
    request->reply = (virtio_reply){.head = index};
    for (size_t pieces = 0; pieces < REQUEST_PIECES_MAX; pieces++) {
        uint8_t descriptor[DESCRIPTOR_BYTES];
        if (index >= ring->entries) {
            return io_fail(error, "descriptor %u is outside a ring of %u", index, ring->entries);
        }
        if (!load(ring, IN_QEMU, ring->descriptors + (uint64_t)index * DESCRIPTOR_BYTES, descriptor,
                  sizeof descriptor, error)) {
            return false;
        }
        const uint64_t flags = virtio_number(descriptor + 12, 2);
        if (flags & IS_INDIRECT) {
            return io_fail(error, "a descriptor is indirect; give the device indirect_desc=off");
        }
        if (!add_piece(ring, request, virtio_number(descriptor, 8),
                       (uint32_t)virtio_number(descriptor + 8, 4), flags & IS_WRITABLE, error)) {
            return false;
        }
        if (!(flags & HAS_NEXT)) {
            return true;
        }
        index = (uint16_t)virtio_number(descriptor + 14, 2);
    }
    return io_fail(error, "a chain of descriptors loops, or has over %d", REQUEST_PIECES_MAX);
}

bool ring_resume(virtio_ring *ring, io_error *error) {
    if (ring->entries == 0) {
        return io_fail(error, "a ring is started before it has a size");
    }
    const bool loaded = load_index(ring, ring->used + INDEX_OFFSET, &ring->next_used, error);
    ring->shown_used = ring->next_used;
    return loaded;
}

bool ring_take(virtio_ring *ring, virtio_request *request, bool *found, io_error *error) {
    uint16_t end = 0, head = 0;
    *found = false;
    if (!load_index(ring, ring->available + INDEX_OFFSET, &end, error)) {
        return false;
    }
    const uint16_t waiting = (uint16_t)(end - ring->next_available);
    if (waiting > ring->entries) {
        return io_fail(error, "%u requests wait in a ring of %u", waiting, ring->entries);
    }
    if (waiting == 0) {
        return true;
    }
    const uint64_t slot = ring->next_available++ % ring->entries;
    *found = true;
    return load_index(ring, ring->available + ENTRIES_OFFSET + 2 * slot, &head, error) &&
           follow_chain(ring, head, request, error);
}

/* ---- Answers ---- */

bool ring_answer(virtio_ring *ring, const virtio_reply *reply, const uint8_t *data,
                 io_error *error) {
    for (size_t i = 0; i < reply->piece_count; i++) {
        if (!store(ring, IN_GUEST, reply->pieces[i].address, data, reply->pieces[i].bytes, error)) {
            return false;
        }
        data += reply->pieces[i].bytes;
    }
    const uint64_t value = reply->head | (uint64_t)reply->bytes << 32;
    uint8_t entry[USED_ENTRY_BYTES];
    for (size_t i = 0; i < sizeof entry; i++) {
        entry[i] = (uint8_t)(value >> 8 * i);
    }
    const uint64_t slot = ring->next_used++ % ring->entries;
    return store(ring, IN_QEMU, ring->used + ENTRIES_OFFSET + USED_ENTRY_BYTES * slot, entry,
                 sizeof entry, error);
}

bool ring_show(virtio_ring *ring, io_error *error) {
    const uint8_t index[] = {(uint8_t)ring->next_used, (uint8_t)(ring->next_used >> 8)};
    ring->shown_used = ring->next_used;
    return store(ring, IN_QEMU, ring->used + INDEX_OFFSET, index, sizeof index, error);
}
