/* What a guest sends to `linelock serve`. The first byte chooses the device, and whether the rest
 * is the stream as it stands or a list of requests, which are then framed correctly. */
#include "tests/fuzz/fuzz.h"

#if LINELOCK_HAVE_USBREDIR

#include "frontend/base/memory.h"
#include "frontend/bridges/usb/em2860.h"
#include "frontend/bridges/usb/redir.h"
#include "frontend/cli/host.h"

#include <string.h>

enum {
    USES_STICK = 1,
    IS_FRAMED = 2,
    NEVER_READS = 4,
    STARTS_CAPTURE = 8,
    SKIPS_GREETING = 16,
    FEEDS_PINS = 32
};
enum { CONTROL_MESSAGE = 100, BULK_MESSAGE = 101, CLOCKS_MAX = LL_CLOCK_HZ / 8 };

typedef struct peer {
    io_buffer stream;
    size_t sent;
    bool never_reads;
    const ll_board *board;
} peer;

static int peer_sends(void *user, uint8_t *bytes, int count) {
    peer *self = user;
    const size_t left = self->stream.size - self->sent;
    if (left == 0 || ll_board_clock(self->board) > CLOCKS_MAX) {
        return -1;
    }
    const size_t size = left < (size_t)count ? left : (size_t)count;
    memcpy(bytes, self->stream.data + self->sent, size);
    self->sent += size;
    return (int)size;
}

static int peer_receives(void *user, const uint8_t *bytes, int count) {
    (void)bytes;
    return ((const peer *)user)->never_reads ? 0 : count;
}

/* With no capabilities, ids have 32 bits and bulk lengths 16. */
static void add_header(io_buffer *stream, uint32_t type, size_t bytes) {
    const uint32_t header[] = {type, (uint32_t)bytes, 0};
    io_buffer_add(stream, header, sizeof header);
}

/* Six bytes make a request: its type, number, value, index, length and the byte of its data. */
static void add_request(io_buffer *stream, const uint8_t *request) {
    const uint8_t type = request[0], length = request[4];
    if (type == 0xFF) {
        const uint8_t bulk[8] = {USB_IN | 2, 0, request[2], length};
        add_header(stream, BULK_MESSAGE, sizeof bulk);
        io_buffer_add(stream, bulk, sizeof bulk);
        return;
    }
    const uint8_t control[] = {
        type & USB_IN, request[1], type,   0, request[2], request[5] & 3 * (type == USB_IN),
        request[3],    0,          length, 0};
    const size_t data_bytes = type & USB_IN ? 0 : length;
    add_header(stream, CONTROL_MESSAGE, sizeof control + data_bytes);
    io_buffer_add(stream, control, sizeof control);
    for (size_t i = 0; i < data_bytes; i++) {
        io_buffer_add(stream, &request[i == 0 ? 5 : 2], 1);
    }
}

static void add_requests(io_buffer *stream, const uint8_t *data, size_t size) {
    for (; size >= 6; data += 6, size -= 6) {
        add_request(stream, data);
    }
}

static void build_stream(io_buffer *stream, unsigned mode, const uint8_t *data, size_t size) {
    /* The decoder's outputs, a window of 720x576, timing codes and VBI, and the two enables. */
    static const uint8_t capture[][6] = {
        {0x40, 2, 0x09, 0xB8, 2, 0x03}, {0x40, 0, 0, 0x1E, 1, 180},  {0x40, 0, 0, 0x1F, 1, 144},
        {0x40, 0, 0, 0x11, 1, 0x51},    {0x40, 0, 0, 0x0C, 1, 0x10}, {0x40, 0, 0, 0x12, 1, 0x67},
    };
    static const uint8_t greeting[68] = "fuzz";
    if (!(mode & SKIPS_GREETING)) {
        add_header(stream, 0, sizeof greeting);
        io_buffer_add(stream, greeting, sizeof greeting);
    }
    for (size_t i = 0; mode & STARTS_CAPTURE && i < IO_COUNT(capture); i++) {
        add_request(stream, capture[i]);
    }
    if (mode & IS_FRAMED) {
        add_requests(stream, data, size);
    } else {
        io_buffer_add(stream, data, size);
    }
}

/* The stick's other input. Its registers come first; then each byte ends a timing code. */
static void capture_from_pins(const uint8_t *data, size_t size) {
    uint8_t registers[EM2860_REGISTERS] = {0}, pins[LL_LINE_CLOCKS_MAX] = {0xFF}, *field;
    const size_t given = size < EM2860_VBI_HEIGHT + 1 ? size : EM2860_VBI_HEIGHT + 1;
    memcpy(registers, data, given);
    em2860_capture *capture = em2860_capture_new(registers);
    for (size_t i = given; i < size; i++) {
        pins[3] = data[i];
        em2860_capture_span(capture,
                            &(ll_span){.bytes = pins, .clocks = 4 + 136U * (data[i] & 15)});
    }
    for (size_t bytes; (bytes = em2860_capture_take(capture, SIZE_MAX, &field));) {
        fuzz_require(bytes >= 4 && field[2] <= 1 && field[3] == 0);
    }
    free(capture);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) {
        return 0;
    }
    if (data[0] & FEEDS_PINS) {
        capture_from_pins(data + 1, size - 1);
        return 0;
    }
    io_error error;
    const ll_rig_options options = {sizeof options, .ignores_environment = true,
                                    .without_pictures = true};
    ll_rig *rig = ll_rig_open_with("", &options, NULL, 0);
    fuzz_require(rig);
    live *board = live_new(rig, &(live_settings){.deterministic = true, .quiet = true});
    peer guest = {.never_reads = data[0] & NEVER_READS, .board = live_lock(board)};
    build_stream(&guest.stream, data[0], data + 1, size - 1);

    const usb_device_type *type = data[0] & USES_STICK ? &em2860_type : &tiny_usb_type;
    const usb_device device = {type, type->open(board)};
    redir *connection =
        redir_new(board, &device, (redir_stream){peer_sends, peer_receives, &guest});
    fuzz_require(connection);
    while (redir_pump(connection, &error) == GUEST_OPEN && redir_wants_to_read(connection)) {
    }
    redir_free(connection);
    type->close(device.state);

    live_unlock(board);
    live_free(board);
    ll_rig_discard(rig);
    io_buffer_free(&guest.stream);
    return 0;
}

#else

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    (void)data;
    (void)size;
    fuzz_require(!"built without libusbredirparser");
    return 0;
}

#endif
