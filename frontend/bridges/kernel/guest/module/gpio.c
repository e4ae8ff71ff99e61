// SPDX-License-Identifier: GPL-2.0
/* The virtio GPIO controller. QEMU 7.2 has the event queue but hides the feature that announces it,
 * so this driver takes it for granted. */
#include "board.h"

#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/virtio_gpio.h>
#include <linux/virtio_ids.h>

enum { LINES = 3, INTERRUPT_LINE = 2 };

struct controller {
    struct gpio_chip chip;

    struct mutex request_lock;
    struct virtqueue *requests;
    struct virtio_gpio_request request;
    struct virtio_gpio_response response;

    struct mutex trigger_lock;
    unsigned int trigger, host_trigger;

    raw_spinlock_t event_lock;
    struct virtqueue *events;
    bool awaits_event;
    struct virtio_gpio_irq_request event_request;
    struct virtio_gpio_irq_response event;
};

/* Gives the response's value, or an error. */
static int ask(struct gpio_chip *chip, u16 type, unsigned int line, u32 value) {
    struct controller *self = gpiochip_get_data(chip);
    struct scatterlist request, response, *pieces[] = {&request, &response};
    int result;

    mutex_lock(&self->request_lock);
    self->request =
        (struct virtio_gpio_request){cpu_to_le16(type), cpu_to_le16(line), cpu_to_le32(value)};
    sg_init_one(&request, &self->request, sizeof(self->request));
    sg_init_one(&response, &self->response, sizeof(self->response));
    result = board_call(self->requests, pieces, 1, 1);
    if (!result) {
        result = self->response.status == VIRTIO_GPIO_STATUS_OK ? self->response.value : -EINVAL;
    }
    mutex_unlock(&self->request_lock);
    return result;
}

static int get_value(struct gpio_chip *chip, unsigned int line) {
    return ask(chip, VIRTIO_GPIO_MSG_GET_VALUE, line, 0);
}

static void set_value(struct gpio_chip *chip, unsigned int line, int value) {
    ask(chip, VIRTIO_GPIO_MSG_SET_VALUE, line, value != 0);
}

static int make_input(struct gpio_chip *chip, unsigned int line) {
    return ask(chip, VIRTIO_GPIO_MSG_SET_DIRECTION, line, VIRTIO_GPIO_DIRECTION_IN);
}

static int make_output(struct gpio_chip *chip, unsigned int line, int value) {
    set_value(chip, line, value);
    return ask(chip, VIRTIO_GPIO_MSG_SET_DIRECTION, line, VIRTIO_GPIO_DIRECTION_OUT);
}

/* ---- The interrupt. The host sends one for each request that waits in the event queue. ---- */

static struct controller *controller_of(struct irq_data *irq) {
    return gpiochip_get_data(irq_data_get_irq_chip_data(irq));
}

static void on_event(struct virtqueue *queue) {
    struct controller *self = queue->vdev->priv;
    unsigned int bytes;
    bool has_come;

    raw_spin_lock(&self->event_lock);
    has_come = virtqueue_get_buf(queue, &bytes);
    self->awaits_event &= !has_come;
    raw_spin_unlock(&self->event_lock);
    if (has_come && self->event.status == VIRTIO_GPIO_IRQ_STATUS_VALID) {
        generic_handle_domain_irq(self->chip.irq.domain, INTERRUPT_LINE);
    }
}

/* An event masks the line by itself, and the kernel drops one that comes while it is disabled. */
static void mask(struct irq_data *irq) {
}

static void unmask(struct irq_data *irq) {
    struct controller *self = controller_of(irq);
    struct scatterlist request, event, *pieces[] = {&request, &event};

    raw_spin_lock(&self->event_lock);
    if (!self->awaits_event) {
        self->event_request.gpio = cpu_to_le16(INTERRUPT_LINE);
        sg_init_one(&request, &self->event_request, sizeof(self->event_request));
        sg_init_one(&event, &self->event, sizeof(self->event));
        self->awaits_event = !virtqueue_add_sgs(self->events, pieces, 1, 1, self, GFP_ATOMIC);
        virtqueue_kick(self->events);
    }
    raw_spin_unlock(&self->event_lock);
}

/* Virtio numbers its triggers as Linux does. */
static int set_trigger(struct irq_data *irq, unsigned int trigger) {
    if (irqd_to_hwirq(irq) != INTERRUPT_LINE) {
        return -EINVAL;
    }
    controller_of(irq)->trigger = trigger;
    return 0;
}

static void lock_trigger(struct irq_data *irq) {
    mutex_lock(&controller_of(irq)->trigger_lock);
}

static void send_trigger(struct irq_data *irq) {
    struct controller *self = controller_of(irq);

    if (self->host_trigger != self->trigger) {
        self->host_trigger = self->trigger;
        ask(&self->chip, VIRTIO_GPIO_MSG_IRQ_TYPE, INTERRUPT_LINE, self->trigger);
    }
    mutex_unlock(&self->trigger_lock);
}

static const struct irq_chip interrupts = {
    .name = "linelock",
    .irq_mask = mask,
    .irq_unmask = unmask,
    .irq_set_type = set_trigger,
    .irq_bus_lock = lock_trigger,
    .irq_bus_sync_unlock = send_trigger,
    .flags = IRQCHIP_IMMUTABLE,
};

static int probe(struct virtio_device *device) {
    static const char *const names[] = {"requests", "events"};
    vq_callback_t *callbacks[] = {board_call_done, on_event};
    struct controller *self = devm_kzalloc(&device->dev, sizeof(*self), GFP_KERNEL);
    struct virtqueue *queues[ARRAY_SIZE(names)];
    int error;

    if (!self) {
        return -ENOMEM;
    }
    device->priv = self;
    mutex_init(&self->request_lock);
    mutex_init(&self->trigger_lock);
    raw_spin_lock_init(&self->event_lock);
    error = virtio_find_vqs(device, ARRAY_SIZE(queues), queues, callbacks, names, NULL);
    if (error) {
        return error;
    }
    self->requests = queues[0];
    self->events = queues[1];
    virtio_device_ready(device);

    self->chip = (struct gpio_chip){
        .label = "linelock",
        .parent = &device->dev,
        .owner = THIS_MODULE,
        .base = -1,
        .ngpio = LINES,
        .can_sleep = true,
        .get = get_value,
        .set = set_value,
        .direction_input = make_input,
        .direction_output = make_output,
        .irq = {.handler = handle_level_irq, .default_type = IRQ_TYPE_NONE},
    };
    gpio_irq_chip_set_chip(&self->chip.irq, &interrupts);
    return devm_gpiochip_add_data(&device->dev, &self->chip, self);
}

static const struct virtio_device_id ids[] = {{VIRTIO_ID_GPIO, VIRTIO_DEV_ANY_ID}, {}};

struct virtio_driver board_gpio_driver = {
    .driver = {.name = "linelock-gpio", .owner = THIS_MODULE, .suppress_bind_attrs = true},
    .id_table = ids,
    .probe = probe,
};
