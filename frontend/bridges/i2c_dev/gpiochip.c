/* Version 1's calls are translated into version 2's flags and values. */
#include "frontend/bridges/i2c_dev/gpiochip.h"

#include "frontend/base/memory.h"
#include "frontend/bridges/live/lines.h"

#include <errno.h>
#include <linux/gpio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define FLAG(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)
#define DIRECTIONS (FLAG(INPUT) | FLAG(OUTPUT))
#define EDGES (FLAG(EDGE_RISING) | FLAG(EDGE_FALLING))
#define DRIVES (FLAG(OPEN_DRAIN) | FLAG(OPEN_SOURCE))
#define BIASES (FLAG(BIAS_PULL_UP) | FLAG(BIAS_PULL_DOWN) | FLAG(BIAS_DISABLED))
#define REAL_TIME (UINT64_C(1) << 11) /* EVENT_CLOCK_REALTIME, which older headers lack */
#define KNOWN_FLAGS (FLAG(ACTIVE_LOW) | DIRECTIONS | EDGES | DRIVES | BIASES | REAL_TIME)

typedef union ioctl_argument {
    struct gpiochip_info chip;
    struct gpioline_info old_info;
    struct gpiohandle_request old_request;
    struct gpioevent_request old_event_request;
    struct gpiohandle_config old_config;
    struct gpiohandle_data old_values;
    struct gpio_v2_line_info info;
    struct gpio_v2_line_request request;
    struct gpio_v2_line_config config;
    struct gpio_v2_line_values values;
} ioctl_argument;

struct gpiochip {
    gpio_lines lines;
    unsigned number;
    uint64_t flags[GPIO_LINES];
    gpio_request *holders[GPIO_LINES];
};

struct gpio_request {
    gpiochip *chip;
    gpio_line lines[GPIO_LINES];
    size_t count;
    char consumer[GPIO_MAX_NAME_SIZE];
    bool is_version_1;
    int event_fd;
    uint32_t events;
};

/* For the lines of a request, in its order. */
typedef struct line_settings {
    uint64_t flags[GPIO_LINES];
    uint64_t values; /* a bit each */
} line_settings;

/* Version 2's flag, and version 1's in a request and in a line's description. */
static const struct {
    uint64_t flag;
    uint32_t requested, described;
} old_flags[] = {
    {FLAG(USED), 0, GPIOLINE_FLAG_KERNEL},
    {FLAG(INPUT), GPIOHANDLE_REQUEST_INPUT, 0},
    {FLAG(OUTPUT), GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT},
    {FLAG(ACTIVE_LOW), GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW},
    {FLAG(OPEN_DRAIN), GPIOHANDLE_REQUEST_OPEN_DRAIN, GPIOLINE_FLAG_OPEN_DRAIN},
    {FLAG(OPEN_SOURCE), GPIOHANDLE_REQUEST_OPEN_SOURCE, GPIOLINE_FLAG_OPEN_SOURCE},
    {FLAG(BIAS_PULL_UP), GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP},
    {FLAG(BIAS_PULL_DOWN), GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN},
    {FLAG(BIAS_DISABLED), GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE},
};

gpiochip *gpiochip_new(live *board, unsigned number) {
    gpiochip *self = io_alloc(1, sizeof *self);
    *self = (gpiochip){{board}, number, {FLAG(INPUT), FLAG(INPUT), FLAG(INPUT)}};
    return self;
}

void gpiochip_free(gpiochip *self) {
    free(self);
}

/* ---- Lines. The board is locked. ---- */

static int64_t event_ns(const gpiochip *chip, uint64_t clock) {
    int64_t ns = live_wall_ns_at(chip->lines.board, clock);
    if (chip->flags[GPIO_INTERRUPT] & REAL_TIME) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        ns += now.tv_sec * INT64_C(1000000000) + now.tv_nsec - live_wall_ns();
    }
    return ns;
}

/* An event that finds the pipe full is lost, as it is when the kernel's buffer is. */
static void send_event(void *user, bool rises, uint64_t clock) {
    gpio_request *self = user;
    const uint64_t flags = self->chip->flags[GPIO_INTERRUPT];
    rises ^= (flags & FLAG(ACTIVE_LOW)) != 0;
    if (!(flags & (rises ? FLAG(EDGE_RISING) : FLAG(EDGE_FALLING)))) {
        return;
    }
    const uint64_t ns = (uint64_t)event_ns(self->chip, clock);
    const uint32_t id = rises ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE;
    self->events++;
    /* Version 1's event is the beginning of version 2's. */
    const struct gpio_v2_line_event event = {ns, id, GPIO_INTERRUPT, self->events, self->events};
    const size_t bytes = self->is_version_1 ? sizeof(struct gpioevent_data) : sizeof event;
    if (write(self->event_fd, &event, bytes) < 0) {
        return;
    }
}

static int check_flags(gpio_line line, uint64_t flags) {
    const uint64_t biases = flags & BIASES;
    if (flags & ~KNOWN_FLAGS || (flags & DIRECTIONS) == DIRECTIONS || (flags & DRIVES) == DRIVES ||
        (flags & EDGES && !(flags & FLAG(INPUT))) || (flags & DRIVES && !(flags & FLAG(OUTPUT))) ||
        (biases && !(flags & DIRECTIONS)) || (biases & (biases - 1))) {
        return -EINVAL;
    }
    if (line == GPIO_INTERRUPT) {
        return flags & FLAG(OUTPUT) ? -EIO : 0;
    }
    return flags & EDGES ? -ENXIO : 0;
}

static int check_settings(const gpio_request *self, const line_settings *settings) {
    int result = 0;
    for (size_t i = 0; i < self->count && result == 0; i++) {
        result = check_flags(self->lines[i], settings->flags[i]);
    }
    return result;
}

static void drive(const gpiochip *chip, gpio_line line, bool value) {
    gpio_lines_drive(&chip->lines, line, value != ((chip->flags[line] & FLAG(ACTIVE_LOW)) != 0));
}

static int apply_settings(gpio_request *self, const line_settings *settings) {
    gpiochip *chip = self->chip;
    int result = check_settings(self, settings);
    for (size_t i = 0; i < self->count && result == 0; i++) {
        const gpio_line line = self->lines[i];
        const uint64_t flags = settings->flags[i];
        chip->flags[line] = flags & DIRECTIONS ? flags : flags | (chip->flags[line] & DIRECTIONS);
        if (line == GPIO_INTERRUPT) {
            chip->lines.pulls_down = flags & FLAG(BIAS_PULL_DOWN);
            result = gpio_lines_watch(&chip->lines, flags & EDGES ? send_event : NULL, self)
                         ? 0
                         : -EBUSY;
        } else if (flags & FLAG(OUTPUT)) {
            drive(chip, line, settings->values >> i & 1);
        } else if (flags & FLAG(INPUT)) {
            gpio_lines_drive(&chip->lines, line, true);
        }
    }
    return result;
}

static uint64_t get_values(const gpio_request *self) {
    uint64_t values = 0;
    for (size_t i = 0; i < self->count; i++) {
        const bool is_low_active = self->chip->flags[self->lines[i]] & FLAG(ACTIVE_LOW);
        values |= (uint64_t)(gpio_lines_level(&self->chip->lines, self->lines[i]) != is_low_active)
                  << i;
    }
    return values;
}

static int set_values(const gpio_request *self, uint64_t values, uint64_t mask) {
    for (size_t i = 0; i < self->count; i++) {
        if (mask >> i & 1 && !(self->chip->flags[self->lines[i]] & FLAG(OUTPUT))) {
            return -EPERM;
        }
    }
    for (size_t i = 0; i < self->count; i++) {
        if (mask >> i & 1) {
            drive(self->chip, self->lines[i], values >> i & 1);
        }
    }
    return 0;
}

/* ---- Settings ---- */

static uint64_t bits_of(const uint8_t *values) {
    uint64_t bits = 0;
    for (size_t i = 0; values && i < GPIO_LINES; i++) {
        bits |= (uint64_t)(values[i] != 0) << i;
    }
    return bits;
}

static line_settings old_settings(uint32_t requested, const uint8_t *values, uint64_t more) {
    for (size_t i = 0; i < IO_COUNT(old_flags); i++) {
        more |= requested & old_flags[i].requested ? old_flags[i].flag : 0;
        requested &= ~old_flags[i].requested;
    }
    more |= requested ? ~KNOWN_FLAGS : 0;
    return (line_settings){{more, more, more}, bits_of(values)};
}

/* Of two attributes for one line, the first counts. */
static int read_config(const struct gpio_v2_line_config *config, line_settings *settings) {
    *settings = (line_settings){{config->flags, config->flags, config->flags}};
    if (config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX) {
        return -EINVAL;
    }
    for (size_t i = config->num_attrs; i-- > 0;) {
        const struct gpio_v2_line_attribute *attribute = &config->attrs[i].attr;
        const uint64_t mask = config->attrs[i].mask;
        if (attribute->id == GPIO_V2_LINE_ATTR_ID_DEBOUNCE && attribute->debounce_period_us > 0) {
            return -EOPNOTSUPP;
        }
        if (attribute->id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES) {
            settings->values = (settings->values & ~mask) | (attribute->values & mask);
        }
        for (size_t j = 0; attribute->id == GPIO_V2_LINE_ATTR_ID_FLAGS && j < GPIO_LINES; j++) {
            settings->flags[j] = mask >> j & 1 ? attribute->flags : settings->flags[j];
        }
    }
    return 0;
}

/* ---- The chip's calls ---- */

typedef struct asked_lines {
    const uint32_t *offsets;
    uint32_t count;
    const char *consumer;
    bool is_version_1;
    line_settings settings;
    int32_t *fd;
} asked_lines;

static int choose_lines(gpio_request *request, const asked_lines *asked) {
    unsigned taken = 0;
    if (asked->count == 0 || asked->count > GPIO_V2_LINES_MAX) {
        return -EINVAL;
    }
    for (; request->count < asked->count; request->count++) {
        const uint32_t line = asked->offsets[request->count];
        if (line >= GPIO_LINES) {
            return -EINVAL;
        }
        if (request->chip->holders[line] || taken >> line & 1) {
            return -EBUSY;
        }
        taken |= 1U << line;
        request->lines[request->count] = line;
    }
    return check_settings(request, &asked->settings);
}

static int request_lines(gpiochip *self, const asked_lines *asked, gpio_opener *open, void *user) {
    gpio_request *request = io_alloc(1, sizeof *request);
    *request = (gpio_request){self, .is_version_1 = asked->is_version_1};
    memcpy(request->consumer, *asked->consumer ? asked->consumer : "?",
           *asked->consumer ? sizeof request->consumer - 1 : 1);
    const int result = choose_lines(request, asked);
    *asked->fd = result < 0 ? result : open(user, request, &request->event_fd);
    if (*asked->fd < 0) {
        free(request);
        return *asked->fd;
    }
    for (size_t i = 0; i < request->count; i++) {
        self->holders[request->lines[i]] = request;
    }
    return apply_settings(request, &asked->settings);
}

static int describe_line(const gpiochip *self, struct gpio_v2_line_info *info) {
    const uint32_t line = info->offset;
    if (line >= GPIO_LINES) {
        return -EINVAL;
    }
    const gpio_request *holder = self->holders[line];
    *info = (struct gpio_v2_line_info){.offset = line,
                                       .flags = self->flags[line] | (holder ? FLAG(USED) : 0)};
    snprintf(info->name, sizeof info->name, "%s", gpio_line_names[line]);
    snprintf(info->consumer, sizeof info->consumer, "%s", holder ? holder->consumer : "");
    return 0;
}

static int describe_old_line(const gpiochip *self, struct gpioline_info *old) {
    struct gpio_v2_line_info info = {.offset = old->line_offset};
    const int result = describe_line(self, &info);
    old->flags = 0;
    for (size_t i = 0; i < IO_COUNT(old_flags); i++) {
        old->flags |= info.flags & old_flags[i].flag ? old_flags[i].described : 0;
    }
    memcpy(old->name, info.name, sizeof old->name);
    memcpy(old->consumer, info.consumer, sizeof old->consumer);
    return result;
}

static int obey_chip(gpiochip *self, unsigned command, ioctl_argument *data, gpio_opener *open,
                     void *user) {
    struct gpiohandle_request *handle = &data->old_request;
    struct gpioevent_request *event = &data->old_event_request;
    struct gpio_v2_line_request *request = &data->request;
    asked_lines asked;
    int result = 0;
    switch (command) {
    case GPIO_GET_CHIPINFO_IOCTL:
        data->chip = (struct gpiochip_info){.label = "linelock", .lines = GPIO_LINES};
        snprintf(data->chip.name, sizeof data->chip.name, "gpiochip%u", self->number);
        return 0;
    case GPIO_GET_LINEINFO_IOCTL:
        return describe_old_line(self, &data->old_info);
    case GPIO_V2_GET_LINEINFO_IOCTL:
        return describe_line(self, &data->info);
    case GPIO_GET_LINEHANDLE_IOCTL:
        asked = (asked_lines){handle->lineoffsets,
                              handle->lines,
                              handle->consumer_label,
                              true,
                              old_settings(handle->flags, handle->default_values, 0),
                              &handle->fd};
        break;
    case GPIO_GET_LINEEVENT_IOCTL:
        asked = (asked_lines){&event->lineoffset, 1, event->consumer_label, true, .fd = &event->fd};
        asked.settings = old_settings(
            event->handleflags, NULL,
            FLAG(INPUT) |
                (event->eventflags & GPIOEVENT_REQUEST_RISING_EDGE ? FLAG(EDGE_RISING) : 0) |
                (event->eventflags & GPIOEVENT_REQUEST_FALLING_EDGE ? FLAG(EDGE_FALLING) : 0));
        break;
    case GPIO_V2_GET_LINE_IOCTL:
        asked = (asked_lines){request->offsets, request->num_lines, request->consumer,
                              .fd = &request->fd};
        result = read_config(&request->config, &asked.settings);
        break;
    default:
        return -EINVAL;
    }
    return result < 0 ? result : request_lines(self, &asked, open, user);
}

/* ---- A request's calls ---- */

static int obey_request(gpio_request *self, unsigned command, ioctl_argument *data) {
    line_settings settings;
    int result;
    switch (command) {
    case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
        data->old_values = (struct gpiohandle_data){{0}};
        for (size_t i = 0; i < self->count; i++) {
            data->old_values.values[i] = get_values(self) >> i & 1;
        }
        return 0;
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        return set_values(self, bits_of(data->old_values.values), UINT64_MAX);
    case GPIOHANDLE_SET_CONFIG_IOCTL:
        settings = old_settings(data->old_config.flags, data->old_config.default_values, 0);
        return apply_settings(self, &settings);
    case GPIO_V2_LINE_GET_VALUES_IOCTL:
        data->values.bits = get_values(self) & data->values.mask;
        return data->values.mask ? 0 : -EINVAL;
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        return data->values.mask ? set_values(self, data->values.bits, data->values.mask) : -EINVAL;
    case GPIO_V2_LINE_SET_CONFIG_IOCTL:
        result = read_config(&data->config, &settings);
        return result < 0 ? result : apply_settings(self, &settings);
    default:
        return -EINVAL;
    }
}

/* An ioctl's number holds the size of its argument. */
static int control(gpiochip *chip, gpio_request *request, unsigned command, caller_memory *caller,
                   gpio_opener *open, void *user) {
    ioctl_argument data = {.request = {.offsets = {0}}};
    const size_t bytes = _IOC_SIZE(command);
    if (bytes == 0 || bytes > sizeof data) {
        return -EINVAL;
    }
    uint8_t *original = caller->follow(caller, NULL, 0, bytes);
    if (!original) {
        return -EFAULT;
    }
    memcpy(&data, original, bytes);
    live_lock(chip->lines.board);
    const int result = request ? obey_request(request, command, &data)
                               : obey_chip(chip, command, &data, open, user);
    live_unlock(chip->lines.board);
    if (result == 0) {
        memcpy(original, &data, bytes);
    }
    return result;
}

int gpiochip_control(gpiochip *self, unsigned command, caller_memory *caller, gpio_opener *open,
                     void *user) {
    return control(self, NULL, command, caller, open, user);
}

int gpio_request_control(gpio_request *self, unsigned command, caller_memory *caller) {
    return control(self->chip, self, command, caller, NULL, NULL);
}

void gpio_request_release(gpio_request *self) {
    gpiochip *chip = self->chip;
    live_lock(chip->lines.board);
    for (size_t i = 0; i < self->count; i++) {
        chip->holders[self->lines[i]] = NULL;
        chip->flags[self->lines[i]] &= DIRECTIONS;
        if (self->lines[i] == GPIO_INTERRUPT) {
            gpio_lines_watch(&chip->lines, NULL, NULL);
        }
    }
    live_unlock(chip->lines.board);
    free(self);
}
