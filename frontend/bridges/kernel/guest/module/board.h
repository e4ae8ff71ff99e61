/* SPDX-License-Identifier: GPL-2.0 */
/* The guest's side of the board, for Linux 6.1: drivers for the two virtio devices, which Debian's
 * kernel leaves out, and a capture bridge. Only this folder is under the GPL. */
#ifndef LINELOCK_BOARD_H
#define LINELOCK_BOARD_H

#include <linux/completion.h>
#include <linux/platform_device.h>
#include <linux/scatterlist.h>
#include <linux/virtio.h>
#include <linux/virtio_config.h>

extern struct virtio_driver board_i2c_driver, board_gpio_driver;
extern struct platform_driver board_capture_driver;

/* Sends `out` pieces, and waits until the host has filled the `in` pieces that follow them. The
 * queue's callback must be board_call_done(). The caller keeps other calls off the queue. */
int board_call(struct virtqueue *queue, struct scatterlist **pieces, unsigned int out,
               unsigned int in);
void board_call_done(struct virtqueue *queue);

#endif
