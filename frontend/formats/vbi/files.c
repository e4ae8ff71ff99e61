/* An entry's file: .scc captions, or records of one length such as .t42 packets and sampled lines.
 * Records are mapped, not read, so that an hour of them costs no more memory than a second. */
#include "frontend/base/words.h"
#include "frontend/formats/vbi/entry.h"
#include "frontend/platform/input.h"
#include "frontend/platform/path.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_tti(const char *name) {
    return io_ends_with(name, ".tti") || io_ends_with(name, ".ttix");
}

ll_service vbi_file_service(const char *name) {
    if (io_ends_with(name, ".scc")) {
        return LL_SERVICE_CC;
    }
    return io_ends_with(name, ".t42") || is_tti(name) ? LL_SERVICE_TELETEXT_B : LL_SERVICE_NONE;
}

static bool map_records(int file, const char *path, vbi_entry *entry, io_error *error) {
    const char *unit = entry->line.service == LL_SERVICE_RAW ? "line" : "packet";
    struct stat facts;
    if (fstat(file, &facts) != 0) {
        return io_fail_errno(error, path);
    }
    const size_t size = (size_t)facts.st_size;
    if (size == 0) {
        return io_fail(error, "%s: the file is empty", path);
    }
    if (size % entry->record_bytes != 0) {
        return io_fail(error, "%s: truncated: %s %zu has only %zu of its %zu bytes", path, unit,
                       size / entry->record_bytes + 1, size % entry->record_bytes,
                       entry->record_bytes);
    }
    const void *mapping = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
    if (mapping == MAP_FAILED) {
        return io_fail_errno(error, path);
    }
    entry->records = mapping;
    entry->mapped_bytes = size;
    entry->record_count = size / entry->record_bytes;
    return true;
}

static bool read_records(const char *path, vbi_entry *entry, io_error *error) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return io_fail_errno(error, path);
    }
    const bool ok = map_records(file, path, entry, error);
    close(file);
    return ok;
}

/* Pages that have been read count as our memory until they are given back. */
const uint8_t *vbi_record_at(const vbi_entry *entry, size_t number) {
    enum { KEPT_BYTES = 1 << 20 };
    const size_t offset = number * entry->record_bytes;
    if (entry->mapped_bytes > KEPT_BYTES && offset % KEPT_BYTES < entry->record_bytes) {
        madvise((void *)entry->records, entry->mapped_bytes, MADV_DONTNEED);
    }
    return entry->records + offset;
}

void vbi_unmap_file(vbi_entry *entry) {
    if (entry->mapped_bytes != 0) {
        munmap((void *)entry->records, entry->mapped_bytes);
    }
}

static bool read_scc(vbi_reader *reader, const char *path, vbi_entry *entry) {
    ll_time_code start;
    if (!vbi_take_time_code(reader, VBI_KEY_START, &start)) {
        return false;
    }
    const cJSON *timed = vbi_take(reader, VBI_KEY_TIMED);
    if (timed && !cJSON_IsBool(timed)) {
        return io_fail(reader->error, "\"timed\" must be true or false");
    }
    const vbi_scc_timing timing = {reader->frame_lines, cJSON_IsFalse(timed),
                                   reader->values[VBI_KEY_START] ? &start : NULL};
    vbi_take(reader, VBI_KEY_FILE);
    entry->supply = VBI_SUPPLY_CAPTIONS;
    io_text *text = io_text_open(path, reader->error);
    const bool ok = text && vbi_scc_read(text, &timing, &entry->captions, reader->error);
    io_text_close(text);
    return ok;
}

static bool read_path(vbi_reader *reader, const char *path, vbi_entry *entry) {
    const ll_service implied = vbi_file_service(path);
    const ll_service service = entry->line.service;
    if (implied != LL_SERVICE_NONE && implied != service) {
        return io_fail(reader->error, "%s holds %s, not %s", path, ll_service_name(implied),
                       ll_service_name(service));
    }
    if (implied == LL_SERVICE_TELETEXT_B && reader->frame_lines != 625) {
        return io_fail(reader->error, "%s holds 625-line teletext, but this standard has %u lines",
                       path, reader->frame_lines);
    }
    if (service == LL_SERVICE_CUSTOM) {
        return io_fail(reader->error, "a custom service takes \"data\" or \"sequence\"");
    }
    if (access(path, R_OK) != 0) {
        return io_fail_errno(reader->error, path);
    }
    if (!io_is_file(path)) {
        return io_fail(reader->error, "%s: not a regular file", path);
    }
    if (is_tti(path)) {
        return vbi_read_tti(path, entry, reader->error);
    }
    return implied == LL_SERVICE_CC ? read_scc(reader, path, entry)
                                    : read_records(path, entry, reader->error);
}

bool vbi_read_file(vbi_reader *reader, vbi_entry *entry) {
    const char *name = "";
    if (!vbi_take_text(reader, VBI_KEY_FILE, &name)) {
        return false;
    }
    char *path = io_path_join(reader->folder ? reader->folder : ".", name);
    const bool ok = read_path(reader, path, entry);
    free(path);
    return ok;
}
