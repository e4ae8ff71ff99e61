/* One guest's connection, in the usbredir protocol. We are the side that owns the device.
 *
 * The guest is not trusted. Whatever it sends or fails to read, memory stays bounded and no call
 * blocks. Call everything here with the live board locked. */
#ifndef BRIDGES_USB_REDIR_H
#define BRIDGES_USB_REDIR_H

#include "frontend/bridges/live/server.h"
#include "frontend/bridges/usb/usb.h"

/* Each returns the number of bytes moved, 0 if it would block, or -1 once the peer is gone. */
typedef struct redir_stream {
    int (*read)(void *user, uint8_t *bytes, int count);
    int (*write)(void *user, const uint8_t *bytes, int count);
    void *user;
} redir_stream;

typedef struct redir redir;

/* NULL when out of memory. Freeing a connection resets the device, as unplugging would. */
redir *redir_new(live *board, const usb_device *device, redir_stream stream);
void redir_free(redir *self);

/* Answers some of the requests that have arrived, and sends what is ready. GUEST_REFUSED means
 * that the peer broke the protocol, and `error` says how. */
guest_state redir_pump(redir *self, io_error *error);

bool redir_wants_to_read(const redir *self);
bool redir_wants_to_write(const redir *self);

#endif
