/* The GPIO controller of virtio 1.2, section 5.18, with the lines of live/lines.h.
 *
 * The guest unmasks an interrupt by leaving a request in the event ring, and the answer to that is
 * the interrupt. Meanwhile an edge is latched and a level is not. */
#include "frontend/bridges/live/lines.h"
#include "frontend/bridges/virtio/virtio.h"

#include <string.h>

enum { FEATURE_INTERRUPTS = 1 };
enum { REQUEST_RING, EVENT_RING, RINGS };
enum { GET_NAMES = 1, GET_DIRECTION, SET_DIRECTION, GET_VALUE, SET_VALUE, SET_TRIGGER };
enum { REQUEST_BYTES = 8, RESPONSE_BYTES = 2, EVENT_REQUEST_BYTES = 2, NAMES_BYTES_MAX = 64 };
enum { RESPONSE_OK, RESPONSE_FAILED };
enum { EVENT_INVALID, EVENT_VALID };
enum { UNUSED, OUTPUT, INPUT };
enum { NO_TRIGGER = 0, RISING = 1, FALLING = 2, EDGES = RISING | FALLING, HIGH = 4, LOW = 8 };

typedef struct controller {
    gpio_lines lines;
    virtio_ring *rings;
    uint8_t directions[GPIO_LINES];
    bool values[GPIO_LINES]; /* that count while a line is an output */
    uint32_t trigger;
    bool saw_edge, is_unmasked;
    virtio_reply event;
} controller;

static size_t list_names(uint8_t *names) {
    size_t bytes = 0;
    for (gpio_line line = 0; line < GPIO_LINES; line++) {
        const size_t name_bytes = strlen(gpio_line_names[line]) + 1;
        memcpy(names + bytes, gpio_line_names[line], name_bytes);
        bytes += name_bytes;
    }
    return bytes;
}

static void describe(uint8_t config[VIRTIO_CONFIG_BYTES_MAX]) {
    uint8_t names[NAMES_BYTES_MAX];
    config[0] = GPIO_LINES;
    config[4] = (uint8_t)list_names(names);
}

static void drive(const controller *self, gpio_line line) {
    gpio_lines_drive(&self->lines, line, self->directions[line] != OUTPUT || self->values[line]);
}

static void *open_controller(live *board, virtio_ring *rings) {
    controller *self = io_alloc(1, sizeof *self);
    self->lines.board = board;
    self->rings = rings;
    return self;
}

static void close_controller(void *state) {
    controller *self = state;
    gpio_lines_watch(&self->lines, NULL, NULL);
    gpio_lines_drive(&self->lines, GPIO_POWER_DOWN, true);
    gpio_lines_drive(&self->lines, GPIO_RESET, true);
    free(self);
}

/* ---- Interrupts ---- */

static void latch_edge(void *user, bool rises, uint64_t clock) {
    controller *self = user;
    (void)clock;
    self->saw_edge |= (self->trigger & (rises ? RISING : FALLING)) != 0;
}

/* A board's designer pulls the line to the level at which it does not interrupt, and so do we. */
static bool set_trigger(controller *self, uint32_t trigger) {
    if (trigger > HIGH && trigger != LOW) {
        return false;
    }
    self->trigger = trigger;
    self->saw_edge = false;
    if (trigger != NO_TRIGGER) {
        self->lines.pulls_down = trigger == RISING || trigger == HIGH;
    }
    return gpio_lines_watch(&self->lines, trigger & EDGES ? latch_edge : NULL, self);
}

static bool end_event(controller *self, const virtio_reply *reply, uint8_t status,
                      io_error *error) {
    return ring_answer(&self->rings[EVENT_RING], reply, &status, error);
}

static bool look(void *state, io_error *error) {
    controller *self = state;
    if (!self->is_unmasked) {
        return true;
    }
    const bool is_high = gpio_lines_level(&self->lines, GPIO_INTERRUPT);
    if (!self->saw_edge && self->trigger != (is_high ? HIGH : LOW)) {
        return true;
    }
    self->saw_edge = self->is_unmasked = false;
    return end_event(self, &self->event, EVENT_VALID, error);
}

static bool unmask(controller *self, const virtio_request *request, io_error *error) {
    if (request->bytes != EVENT_REQUEST_BYTES || request->reply.bytes != 1) {
        return io_fail(error, "a request for an interrupt has the wrong size");
    }
    if (virtio_number(request->data, 2) != GPIO_INTERRUPT || self->is_unmasked) {
        return end_event(self, &request->reply, EVENT_INVALID, error);
    }
    self->event = request->reply;
    self->is_unmasked = true;
    return true;
}

/* ---- Requests ---- */

static bool obey(controller *self, uint64_t type, gpio_line line, uint32_t value, uint8_t *result) {
    switch (type) {
    case GET_DIRECTION:
        *result = self->directions[line];
        return true;
    case SET_DIRECTION:
        if (value > INPUT || (value == OUTPUT && line == GPIO_INTERRUPT)) {
            return false;
        }
        self->directions[line] = (uint8_t)value;
        drive(self, line);
        return true;
    case GET_VALUE:
        *result = gpio_lines_level(&self->lines, line);
        return true;
    case SET_VALUE:
        self->values[line] = value != 0;
        drive(self, line);
        return true;
    case SET_TRIGGER:
        return line == GPIO_INTERRUPT && set_trigger(self, value);
    default:
        return false;
    }
}

static bool serve(void *state, unsigned ring, virtio_request *request, io_error *error) {
    controller *self = state;
    if (ring == EVENT_RING) {
        return unmask(self, request, error);
    }
    uint8_t response[1 + NAMES_BYTES_MAX] = {RESPONSE_OK};
    const uint64_t type = request->bytes == REQUEST_BYTES ? virtio_number(request->data, 2) : 0;
    const size_t bytes = type == GET_NAMES ? 1 + list_names(response + 1) : RESPONSE_BYTES;
    if (request->bytes != REQUEST_BYTES || request->reply.bytes != bytes) {
        return io_fail(error, "a GPIO request has the wrong size");
    }
    const uint64_t line = virtio_number(request->data + 2, 2);
    const uint32_t value = (uint32_t)virtio_number(request->data + 4, 4);
    if (type != GET_NAMES &&
        (line >= GPIO_LINES || !obey(self, type, (gpio_line)line, value, response + 1))) {
        response[0] = RESPONSE_FAILED;
    }
    if (type == SET_TRIGGER && self->trigger == NO_TRIGGER && self->is_unmasked) {
        self->is_unmasked = false;
        if (!end_event(self, &self->event, EVENT_INVALID, error)) {
            return false;
        }
    }
    return ring_answer(&self->rings[REQUEST_RING], &request->reply, response, error);
}

const virtio_device virtio_gpio = {
    .qemu_device = "vhost-user-gpio-device,indirect_desc=off,event_idx=off",
    .slot = 30,
    .features = FEATURE_INTERRUPTS,
    .ring_count = RINGS,
    .describe = describe,
    .open = open_controller,
    .close = close_controller,
    .serve = serve,
    .look = look,
};
