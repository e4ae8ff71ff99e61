/* Line numbers place a capture within a frame, and the picture within a frame or two. An excerpt
 * from anywhere else is found by its bytes, with Rabin and Karp's rolling hash. */
#include "frontend/engine/diff/compare.h"
#include "frontend/platform/path.h"

#include <string.h>

enum { BLOCK_BYTES = 1 << 16, ANCHOR_BYTES = 256, FALSE_FINDS_MAX = 8 };

static const uint64_t hash_base = 0x9E3779B97F4A7C15U;

typedef struct excerpt_search {
    const char *whole, *part; /* paths */
    const capture_options *format;
    uint64_t part_bytes, part_hash;
    uint8_t blocks[2][BLOCK_BYTES + ANCHOR_BYTES];
} excerpt_search;

/* Failures are left for the comparison to report. Here they only mean that nothing is found. */
static capture *open_at(const excerpt_search *search, const char *path, uint64_t offset,
                        uint64_t count) {
    io_error ignored;
    capture *opened = capture_open(path, search->format, &ignored);
    if (opened && !capture_narrow(opened, offset, count, &ignored)) {
        capture_close(opened);
        return NULL;
    }
    return opened;
}

static size_t read_block(capture *source, uint8_t *block, size_t capacity) {
    size_t count = 0;
    return source && capture_read(source, block, capacity, &count, &(io_error){""}) ? count : 0;
}

/* A quick way out: real damage is seldom found anywhere in the other capture. */
static bool has_bytes_at(excerpt_search *search, uint64_t offset) {
    uint8_t anchor[ANCHOR_BYTES];
    capture *part =
        open_at(search, search->part, offset > ANCHOR_BYTES / 2 ? offset - ANCHOR_BYTES / 2 : 0,
                ANCHOR_BYTES);
    const size_t length = read_block(part, anchor, sizeof anchor);
    capture_close(part);
    capture *whole = open_at(search, search->whole, 0, UINT64_MAX);
    uint8_t *block = search->blocks[0];
    bool is_found = false;
    for (size_t kept = 0, count;
         !is_found && (count = read_block(whole, block + kept, BLOCK_BYTES)) > 0;) {
        count += kept;
        is_found = memmem(block, count, anchor, length);
        kept = count < ANCHOR_BYTES ? count : ANCHOR_BYTES;
        memmove(block, block + count - kept, kept);
    }
    capture_close(whole);
    return is_found;
}

/* Gives the base to the power of the bytes that it read. */
static uint64_t hash_bytes(excerpt_search *search, capture *source, uint64_t count,
                           uint64_t *hash) {
    uint64_t weight = 1;
    *hash = 0;
    for (size_t got; (got = read_block(source, search->blocks[0],
                                       count < BLOCK_BYTES ? (size_t)count : BLOCK_BYTES)) > 0;
         count -= got) {
        for (size_t i = 0; i < got; i++) {
            *hash = *hash * hash_base + search->blocks[0][i];
            weight *= hash_base;
        }
    }
    return weight;
}

static bool is_at(const excerpt_search *search, uint64_t offset) {
    capture *whole = open_at(search, search->whole, offset, search->part_bytes);
    capture *part = open_at(search, search->part, 0, search->part_bytes);
    uint8_t *blocks = io_alloc(2, BLOCK_BYTES);
    uint64_t alike = 0;
    for (size_t count; (count = read_block(part, blocks, BLOCK_BYTES)) > 0 &&
                       read_block(whole, blocks + BLOCK_BYTES, BLOCK_BYTES) == count &&
                       memcmp(blocks, blocks + BLOCK_BYTES, count) == 0;) {
        alike += count;
    }
    free(blocks);
    capture_close(whole);
    capture_close(part);
    return alike == search->part_bytes;
}

/* The whole is read twice over, at either end of a window as long as the part. */
static bool find_part(excerpt_search *search, uint64_t *offset) {
    capture *part = open_at(search, search->part, 0, UINT64_MAX);
    capture *front = open_at(search, search->whole, 0, UINT64_MAX);
    capture *back = open_at(search, search->whole, 0, UINT64_MAX);
    uint64_t hash = 0;
    hash_bytes(search, part, search->part_bytes, &search->part_hash);
    const uint64_t weight = hash_bytes(search, front, search->part_bytes, &hash);
    *offset = 0;
    bool is_found = hash == search->part_hash && is_at(search, 0);
    unsigned false_finds = 0;
    for (size_t count; !is_found &&
                       (count = read_block(front, search->blocks[0], BLOCK_BYTES)) > 0 &&
                       read_block(back, search->blocks[1], count) == count;) {
        for (size_t i = 0; i < count && !is_found; i++) {
            hash = hash * hash_base + search->blocks[0][i] - weight * search->blocks[1][i];
            ++*offset;
            is_found = hash == search->part_hash && false_finds++ < FALSE_FINDS_MAX &&
                       is_at(search, *offset);
        }
    }
    capture_close(part);
    capture_close(front);
    capture_close(back);
    return is_found;
}

/* Reads to the end, since a comparison may have stopped early. */
static uint64_t count_bytes(excerpt_search *search, const char *path) {
    capture *source = open_at(search, path, 0, UINT64_MAX);
    uint64_t bytes = source ? capture_size(source) : 0;
    for (size_t count = bytes == 0; count > 0; bytes += count) {
        count = read_block(source, search->blocks[0], BLOCK_BYTES);
    }
    capture_close(source);
    return bytes;
}

typedef struct placing {
    size_t whole; /* the side */
    uint64_t offset, count, whole_bytes;
} placing;

static bool place_excerpt(const char *const paths[2], const capture_options *format,
                          const comparison *result, placing *found) {
    excerpt_search *search = io_alloc(1, sizeof *search);
    search->format = format;
    const uint64_t bytes[2] = {count_bytes(search, paths[0]), count_bytes(search, paths[1])};
    const size_t whole = bytes[1] > bytes[0];
    *found = (placing){whole, 0, bytes[!whole], bytes[whole]};
    search->whole = paths[whole];
    search->part = paths[!whole];
    search->part_bytes = bytes[!whole];
    const bool is_found = bytes[0] != bytes[1] && found->count > 0 &&
                          has_bytes_at(search, result->differences.items->places[!whole].offset) &&
                          find_part(search, &found->offset);
    free(search);
    return is_found;
}

/* ---- Comparing ---- */

static bool compare_once(const char *const paths[2], const capture_options *format,
                         const placing *place, const compare_options *options, comparison *result,
                         io_error *error) {
    capture *sources[2] = {capture_open(paths[0], format, error), NULL};
    if (!sources[0] || !(sources[1] = capture_open(paths[1], format, error)) ||
        (place && !capture_narrow(sources[place->whole], place->offset, place->count, error))) {
        capture_close(sources[0]);
        capture_close(sources[1]);
        return false;
    }
    return compare_captures(sources, options, result, error);
}

/* What lies around the part was not read, so its lines are reckoned from its bytes. */
static void count_the_rest(const placing *place, const compare_options *options,
                           comparison *result) {
    const uint64_t rest = place->whole_bytes - place->offset - place->count;
    const uint64_t line_bytes = result->line_bytes ? result->line_bytes : UINT32_MAX;
    result->starts[place->whole].offset += place->offset;
    result->lines_before[place->whole] = result->starts[place->whole].offset / line_bytes;
    result->lines_after[place->whole] = rest / line_bytes;
    result->bytes_after[place->whole] = (uint32_t)(rest % line_bytes);
    if (options->same_length) {
        comparison_add_length(result, place->whole, (ll_stream_place){place->offset + place->count},
                              0);
    }
}

static bool can_be_read_again(const char *path) {
    return !io_is_dash(path) && (io_is_file(path) || io_is_folder(path));
}

bool compare_files(const char *const paths[2], const capture_options *format,
                   compare_options *options, comparison *result, io_error *error) {
    placing place;
    if (!compare_once(paths, format, NULL, options, result, error)) {
        return false;
    }
    const bool differs =
        result->differences.count > 0 && strcmp(result->differences.items->id, "length") != 0;
    if (!differs || options->skip_frames[0] || options->skip_frames[1] ||
        !can_be_read_again(paths[0]) || !can_be_read_again(paths[1]) ||
        !place_excerpt(paths, format, result, &place)) {
        return true;
    }
    free(result->differences.items);
    *result = (comparison){0};
    if (options->picture) {
        diff_picture_free(options->picture);
        options->picture = diff_picture_new();
    }
    if (!compare_once(paths, format, &place, options, result, error)) {
        return false;
    }
    count_the_rest(&place, options, result);
    return true;
}
