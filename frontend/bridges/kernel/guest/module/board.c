// SPDX-License-Identifier: GPL-2.0
#include "board.h"

#include <linux/module.h>

/* There is no time-out: a slow host must not look like a fault of the chip. */
int board_call(struct virtqueue *queue, struct scatterlist **pieces, unsigned int out,
               unsigned int in) {
    DECLARE_COMPLETION_ONSTACK(done);
    const int error = virtqueue_add_sgs(queue, pieces, out, in, &done, GFP_KERNEL);

    if (!error) {
        virtqueue_kick(queue);
        wait_for_completion(&done);
    }
    return error;
}

void board_call_done(struct virtqueue *queue) {
    struct completion *done;
    unsigned int bytes;

    while ((done = virtqueue_get_buf(queue, &bytes))) {
        complete(done);
    }
}

/* The board cannot be taken apart: the module has no exit, and its drivers cannot be unbound. */
static int __init board_init(void) {
    return register_virtio_driver(&board_gpio_driver)
               ?: register_virtio_driver(&board_i2c_driver)
                      ?: platform_driver_register(&board_capture_driver);
}
module_init(board_init);

MODULE_DESCRIPTION("The I2C bus, GPIO lines and capture bridge of linelock's board");
MODULE_LICENSE("GPL v2");
