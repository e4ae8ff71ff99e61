#include "frontend/bridges/usb/redir.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <usbredirparser.h>

enum {
    PAYLOAD_BYTES_MAX = UINT16_MAX, /* of a message to us: a control transfer's data */
    BACKLOG_BYTES_MAX = 1 << 20,    /* past either, nothing more is read or queued */
    BACKLOG_MESSAGES_MAX = 256,
    READS_PER_PUMP = 64, /* so that a flood leaves time for everything else */
    WAITING_MAX = 64,    /* bulk transfers; Linux keeps 5 in flight */
};

typedef struct bulk_request {
    uint64_t id;
    uint32_t bytes;
} bulk_request;

struct redir {
    struct usbredirparser *parser;
    live *board;
    const usb_device *device;
    redir_stream stream;
    guest_state state;
    io_error refusal;
    unsigned reads_left;
    uint8_t configuration;
    size_t waiting_count;
    bulk_request waiting[WAITING_MAX];
    uint8_t control_data[PAYLOAD_BYTES_MAX];
};

static void refuse(redir *self, const char *reason) {
    if (self->state != GUEST_OPEN) {
        return;
    }
    self->state = GUEST_REFUSED;
    io_error_set(&self->refusal, "%s", reason);
}

static bool greeted(redir *self) {
    if (!usbredirparser_have_peer_caps(self->parser)) {
        refuse(self, "a request came before the greeting");
    }
    return self->state == GUEST_OPEN;
}

/* ---- The stream ---- */

static bool has_backlog(const redir *self) {
    return usbredirparser_get_bufferered_output_size(self->parser) > BACKLOG_BYTES_MAX ||
           usbredirparser_has_data_to_write(self->parser) > BACKLOG_MESSAGES_MAX;
}

bool redir_wants_to_read(const redir *self) {
    return !has_backlog(self);
}

bool redir_wants_to_write(const redir *self) {
    return usbredirparser_has_data_to_write(self->parser) > 0;
}

static int moved(redir *self, int count) {
    if (count < 0 && self->state == GUEST_OPEN) {
        self->state = GUEST_CLOSED;
    }
    return count;
}

/* The parser would accept 128 MB. It asks for all of a payload at once, which gives its size away
 * before any of it has been stored. */
static int on_read(void *user, uint8_t *bytes, int count) {
    redir *self = user;
    if (count > PAYLOAD_BYTES_MAX) {
        refuse(self, "a message is longer than any request to this device");
    }
    if (self->state != GUEST_OPEN) {
        return -1;
    }
    if (self->reads_left == 0 || has_backlog(self) || live_lead_ns(self->board) > 0) {
        return 0;
    }
    self->reads_left--;
    return moved(self, self->stream.read(self->stream.user, bytes, count));
}

static int on_write(void *user, uint8_t *bytes, int count) {
    redir *self = user;
    return moved(self, self->stream.write(self->stream.user, bytes, count));
}

static void on_log(void *user, int level, const char *message) {
    if (level == usbredirparser_error) {
        refuse(user, message);
    }
}

/* ---- Bulk transfers ---- */

static void finish_bulk(redir *self, uint64_t id, uint8_t endpoint, uint8_t status, uint8_t *data,
                        size_t bytes) {
    struct usb_redir_bulk_packet_header header = {.endpoint = endpoint,
                                                  .status = status,
                                                  .length = (uint16_t)bytes,
                                                  .length_high = (uint16_t)(bytes >> 16)};
    usbredirparser_send_bulk_packet(self->parser, id, &header, data, (int)bytes);
}

static void finish_waiting(redir *self, size_t index, uint8_t status, uint8_t *data, size_t bytes) {
    finish_bulk(self, self->waiting[index].id, self->device->type->bulk_endpoint, status, data,
                bytes);
    self->waiting_count--;
    memmove(&self->waiting[index], &self->waiting[index + 1],
            (self->waiting_count - index) * sizeof *self->waiting);
}

static void serve_waiting(redir *self) {
    while (self->waiting_count > 0 && !has_backlog(self)) {
        uint8_t *data = NULL;
        const size_t bytes =
            self->device->type->bulk_in(self->device->state, self->waiting[0].bytes, &data);
        if (bytes == 0) {
            return;
        }
        finish_waiting(self, 0, usb_redir_success, data, bytes);
    }
}

static void cancel_waiting(redir *self) {
    while (self->waiting_count > 0) {
        finish_waiting(self, 0, usb_redir_cancelled, NULL, 0);
    }
}

static void on_bulk(void *user, uint64_t id, struct usb_redir_bulk_packet_header *header,
                    uint8_t *data, int data_bytes) {
    redir *self = user;
    (void)data_bytes;
    usbredirparser_free_packet_data(self->parser, data);
    if (!greeted(self)) {
        return;
    }
    const uint32_t bytes = (uint32_t)header->length_high << 16 | header->length;
    const uint8_t endpoint = self->device->type->bulk_endpoint;
    if (!endpoint || header->endpoint != endpoint || bytes == 0) {
        finish_bulk(self, id, header->endpoint, usb_redir_inval, NULL, 0);
    } else if (self->waiting_count == WAITING_MAX) {
        finish_bulk(self, id, endpoint, usb_redir_ioerror, NULL, 0);
    } else {
        self->waiting[self->waiting_count++] = (bulk_request){id, bytes};
        serve_waiting(self);
    }
}

static void on_cancel(void *user, uint64_t id) {
    redir *self = user;
    for (size_t i = 0; i < self->waiting_count; i++) {
        if (self->waiting[i].id == id) {
            finish_waiting(self, i, usb_redir_cancelled, NULL, 0);
            return;
        }
    }
}

/* ---- Control transfers ---- */

static void on_control(void *user, uint64_t id, struct usb_redir_control_packet_header *header,
                       uint8_t *data, int data_bytes) {
    redir *self = user;
    if (data) {
        memcpy(self->control_data, data, (size_t)data_bytes);
    }
    usbredirparser_free_packet_data(self->parser, data);
    if (!greeted(self)) {
        return;
    }

    const usb_setup setup = {header->requesttype, header->request, header->value, header->index,
                             header->length};
    const bool is_valid = header->endpoint == (setup.type & USB_IN);
    const int result = is_valid ? usb_control(self->device, &setup, self->control_data) : USB_STALL;
    struct usb_redir_control_packet_header reply = *header;
    reply.status = result != USB_STALL ? usb_redir_success
                   : is_valid          ? usb_redir_stall
                                       : usb_redir_inval;
    reply.length = result == USB_STALL ? 0 : (uint16_t)result;
    const bool has_data = header->endpoint & USB_IN && reply.length > 0;
    usbredirparser_send_control_packet(self->parser, id, &reply,
                                       has_data ? self->control_data : NULL,
                                       has_data ? reply.length : 0);

    /* The request may have let video flow. Making it takes time, and em28xx gives an I2C message
     * only 36 ms, so the answer goes first. */
    if (self->waiting_count > 0 && live_is_deterministic(self->board)) {
        usbredirparser_do_write(self->parser);
        serve_waiting(self);
    }
}

/* ---- Enumeration ---- */

static void describe_interface(redir *self) {
    struct usb_redir_interface_info_header interfaces = {.interface_count = 1,
                                                         .interface_class = {USB_CLASS_VENDOR}};
    usbredirparser_send_interface_info(self->parser, &interfaces);

    /* The protocol lists the 16 OUT endpoints, then the 16 IN ones. */
    enum { FIRST_IN = 16 };
    struct usb_redir_ep_info_header endpoints = {0};
    memset(endpoints.type, usb_redir_type_invalid, sizeof endpoints.type);
    endpoints.type[0] = endpoints.type[FIRST_IN] = usb_redir_type_control;
    endpoints.max_packet_size[0] = endpoints.max_packet_size[FIRST_IN] = USB_CONTROL_PACKET_BYTES;
    if (self->device->type->bulk_endpoint) {
        const unsigned index = FIRST_IN + (self->device->type->bulk_endpoint & 0x0FU);
        endpoints.type[index] = usb_redir_type_bulk;
        endpoints.max_packet_size[index] = USB_BULK_PACKET_BYTES;
    }
    usbredirparser_send_ep_info(self->parser, &endpoints);
}

static void on_hello(void *user, struct usb_redir_hello_header *hello) {
    redir *self = user;
    (void)hello;
    describe_interface(self);
    struct usb_redir_device_connect_header device = {.speed = usb_redir_speed_high,
                                                     .vendor_id = self->device->type->vendor_id,
                                                     .product_id = self->device->type->product_id,
                                                     .device_version_bcd = USB_RELEASE};
    usbredirparser_send_device_connect(self->parser, &device);
}

static void on_reset(void *user) {
    redir *self = user;
    cancel_waiting(self);
    self->configuration = 0;
    self->device->type->reset(self->device->state);
}

static void send_configuration(redir *self, uint64_t id, uint8_t status) {
    struct usb_redir_configuration_status_header reply = {status, self->configuration};
    if (greeted(self)) {
        usbredirparser_send_configuration_status(self->parser, id, &reply);
    }
}

static void on_get_configuration(void *user, uint64_t id) {
    send_configuration(user, id, usb_redir_success);
}

static void on_set_configuration(void *user, uint64_t id,
                                 struct usb_redir_set_configuration_header *header) {
    redir *self = user;
    const bool exists = header->configuration <= USB_CONFIGURATION;
    if (exists && greeted(self)) {
        cancel_waiting(self);
        self->configuration = header->configuration;
        describe_interface(self);
    }
    send_configuration(self, id, exists ? usb_redir_success : usb_redir_stall);
}

static void send_setting(redir *self, uint64_t id, uint8_t interface, uint8_t setting) {
    struct usb_redir_alt_setting_status_header reply = {
        interface == 0 && setting == 0 ? usb_redir_success : usb_redir_stall, interface, 0};
    if (greeted(self)) {
        usbredirparser_send_alt_setting_status(self->parser, id, &reply);
    }
}

static void on_get_setting(void *user, uint64_t id,
                           struct usb_redir_get_alt_setting_header *header) {
    send_setting(user, id, header->interface, 0);
}

static void on_set_setting(void *user, uint64_t id,
                           struct usb_redir_set_alt_setting_header *header) {
    send_setting(user, id, header->interface, header->alt);
}

/* ---- Kinds of endpoint that we never offered. The parser calls these without checking that they
 * are set. ---- */

static void refuse_endpoint(redir *self) {
    refuse(self, "a request is for a kind of endpoint that the device does not have");
}

#define REFUSE_REQUEST(name)                                                                   \
    static void on_##name(void *user, uint64_t id, struct usb_redir_##name##_header *header) { \
        (void)id;                                                                              \
        (void)header;                                                                          \
        refuse_endpoint(user);                                                                 \
    }
#define REFUSE_PACKET(name)                                                                  \
    static void on_##name(void *user, uint64_t id, struct usb_redir_##name##_header *header, \
                          uint8_t *data, int data_bytes) {                                   \
        (void)id;                                                                            \
        (void)header;                                                                        \
        (void)data_bytes;                                                                    \
        usbredirparser_free_packet_data(((redir *)user)->parser, data);                      \
        refuse_endpoint(user);                                                               \
    }

REFUSE_REQUEST(start_iso_stream)
REFUSE_REQUEST(stop_iso_stream)
REFUSE_REQUEST(start_interrupt_receiving)
REFUSE_REQUEST(stop_interrupt_receiving)
REFUSE_REQUEST(alloc_bulk_streams)
REFUSE_REQUEST(free_bulk_streams)
REFUSE_PACKET(iso_packet)
REFUSE_PACKET(interrupt_packet)

/* ---- The connection ---- */

static void set_callbacks(struct usbredirparser *parser) {
    parser->log_func = on_log;
    parser->read_func = on_read;
    parser->write_func = on_write;
    parser->hello_func = on_hello;
    parser->reset_func = on_reset;
    parser->get_configuration_func = on_get_configuration;
    parser->set_configuration_func = on_set_configuration;
    parser->get_alt_setting_func = on_get_setting;
    parser->set_alt_setting_func = on_set_setting;
    parser->control_packet_func = on_control;
    parser->bulk_packet_func = on_bulk;
    parser->cancel_data_packet_func = on_cancel;
    parser->start_iso_stream_func = on_start_iso_stream;
    parser->stop_iso_stream_func = on_stop_iso_stream;
    parser->start_interrupt_receiving_func = on_start_interrupt_receiving;
    parser->stop_interrupt_receiving_func = on_stop_interrupt_receiving;
    parser->alloc_bulk_streams_func = on_alloc_bulk_streams;
    parser->free_bulk_streams_func = on_free_bulk_streams;
    parser->iso_packet_func = on_iso_packet;
    parser->interrupt_packet_func = on_interrupt_packet;
}

redir *redir_new(live *board, const usb_device *device, redir_stream stream) {
    redir *self = calloc(1, sizeof *self);
    if (!self || !(self->parser = usbredirparser_create())) {
        free(self);
        return NULL;
    }
    self->board = board;
    self->device = device;
    self->stream = stream;
    self->parser->priv = self;
    set_callbacks(self->parser);

    /* QEMU puts a device on an xHCI controller only if it has the last three. */
    uint32_t capabilities[USB_REDIR_CAPS_SIZE] = {0};
    usbredirparser_caps_set_cap(capabilities, usb_redir_cap_connect_device_version);
    usbredirparser_caps_set_cap(capabilities, usb_redir_cap_ep_info_max_packet_size);
    usbredirparser_caps_set_cap(capabilities, usb_redir_cap_64bits_ids);
    usbredirparser_caps_set_cap(capabilities, usb_redir_cap_32bits_bulk_length);
    char version[32];
    snprintf(version, sizeof version, "linelock %s", ll_version());
    usbredirparser_init(self->parser, version, capabilities, USB_REDIR_CAPS_SIZE,
                        usbredirparser_fl_usb_host);
    return self;
}

void redir_free(redir *self) {
    if (!self) {
        return;
    }
    self->device->type->reset(self->device->state);
    usbredirparser_destroy(self->parser);
    free(self);
}

guest_state redir_pump(redir *self, io_error *error) {
    self->reads_left = READS_PER_PUMP;
    if (usbredirparser_do_read(self->parser) == usbredirparser_read_parse_error) {
        refuse(self, "a message is malformed");
    }
    if (self->state == GUEST_OPEN && !live_is_deterministic(self->board)) {
        serve_waiting(self);
    }
    if (self->state == GUEST_OPEN && live_lead_ns(self->board) == 0) {
        const bool was_held_up = has_backlog(self);
        usbredirparser_do_write(self->parser);
        if (was_held_up) {
            serve_waiting(self);
        }
    }
    if (self->state == GUEST_REFUSED) {
        *error = self->refusal;
    }
    return self->state;
}
