/* The log has the form of Linux's i2c trace events, which `linelock replay` reads. */
#include "frontend/bridges/live/live.h"
#include "frontend/bridges/probe/internal.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { NS_PER_US = 1000, NAP_NS_MAX = 20000000 };

bool pair_open(chip_pair *self, unsigned bus, ll_rig *rig, FILE *log, io_error *error) {
    *self = (chip_pair){-1, bus, ll_chip_address(ll_rig_chip(rig)), .rig = rig, .log = log};
    snprintf(self->path, sizeof self->path, "/dev/i2c-%u", bus);
    unsigned long functions = 0;
    if ((self->fd = open(self->path, O_RDWR | O_CLOEXEC)) < 0 ||
        ioctl(self->fd, I2C_FUNCS, &functions) != 0) {
        return io_fail_errno(error, self->path);
    }
    if (!(functions & I2C_FUNC_I2C)) {
        return io_fail(error, "%s: this adapter makes only SMBus transfers", self->path);
    }
    if (ioctl(self->fd, I2C_SLAVE, (unsigned long)self->address) != 0) {
        return errno == EBUSY
                   ? io_fail(error, "%s: a kernel driver holds address %02Xh; unbind it first",
                             self->path, self->address)
                   : io_fail_errno(error, self->path);
    }
    self->origin_ns = live_wall_ns();
    return true;
}

void pair_close(chip_pair *self) {
    if (self->fd >= 0) {
        close(self->fd);
    }
}

/* ---- Time ---- */

static int64_t model_ns(const chip_pair *self) {
    return (int64_t)(ll_board_clock(ll_rig_board(self->rig)) / LL_CLOCKS_PER_US) * NS_PER_US;
}

static int64_t real_ns(const chip_pair *self) {
    return live_wall_ns() - self->origin_ns;
}

static void run_model_to(const chip_pair *self, int64_t ns) {
    if (ns > model_ns(self)) {
        ll_rig_run(self->rig, (uint64_t)(ns - model_ns(self)) / NS_PER_US * LL_CLOCKS_PER_US);
    }
}

bool pair_wait(chip_pair *self, uint64_t clocks, io_error *error) {
    const int64_t now_ns = real_ns(self) > model_ns(self) ? real_ns(self) : model_ns(self);
    const int64_t end_ns = now_ns + (int64_t)(clocks / LL_CLOCKS_PER_US) * NS_PER_US;
    for (int64_t left_ns; !self->is_interrupted() && (left_ns = end_ns - real_ns(self)) > 0;) {
        nanosleep(&(struct timespec){0, left_ns < NAP_NS_MAX ? (long)left_ns : NAP_NS_MAX}, NULL);
        run_model_to(self, real_ns(self));
    }
    return self->is_interrupted() ? io_fail(error, "interrupted") : rig_ok(self->rig, error);
}

/* ---- Transfers ---- */

static void log_event(const chip_pair *self, int64_t ns, const char *name) {
    fprintf(self->log, "probe-1 [000] ..... %.6f: i2c_%s: i2c-%u ", (double)ns / 1e9, name,
            self->bus);
}

static void log_message(const chip_pair *self, int64_t ns, const char *name,
                        const struct i2c_msg *messages, size_t index) {
    const struct i2c_msg *message = &messages[index];
    const bool has_bytes = strcmp(name, "read") != 0;
    log_event(self, ns, name);
    fprintf(self->log, "#%zu a=%03x f=%04x l=%u%s", index, message->addr, message->flags,
            message->len, has_bytes ? " [" : "");
    for (size_t i = 0; has_bytes && i < message->len; i++) {
        fprintf(self->log, "%s%02x", i ? "-" : "", message->buf[i]);
    }
    fputs(has_bytes ? "]\n" : "\n", self->log);
}

bool pair_transfer(chip_pair *self, const uint8_t *out, size_t out_count, size_t in_count,
                   pair_answers *answers, io_error *error) {
    struct i2c_msg messages[] = {
        {self->address, 0, (uint16_t)out_count, (uint8_t *)out},
        {self->address, I2C_M_RD, (uint16_t)in_count, answers->real.bytes},
    };
    struct i2c_rdwr_ioctl_data request = {messages, in_count ? 2 : 1};
    int result;
    do {
        answers->ns = real_ns(self);
        result = ioctl(self->fd, I2C_RDWR, &request) < 0 ? -errno : (int)request.nmsgs;
    } while (result == -EINTR);
    const int64_t end_ns = real_ns(self);
    if (end_ns - answers->ns > self->slowest_ns) {
        self->slowest_ns = end_ns - answers->ns;
    }

    log_message(self, answers->ns, "write", messages, 0);
    if (in_count) {
        log_message(self, answers->ns, "read", messages, 1);
    }
    if (in_count && result > 0) {
        log_message(self, end_ns, "reply", messages, 1);
    }
    log_event(self, end_ns, "result");
    fprintf(self->log, "n=%u ret=%d\n", request.nmsgs, result);

    run_model_to(self, answers->ns);
    answers->model.is_acknowledged = ll_rig_transfer(self->rig, self->address, out, out_count,
                                                     answers->model.bytes, in_count) == LL_OK;
    answers->real.is_acknowledged = result > 0;
    /* Adapters differ in which of these a missing acknowledge gives. */
    return result > 0 || result == -ENXIO || result == -EREMOTEIO || result == -EIO ||
           io_fail(error, "%s: subaddress %02Xh: %s", self->path, out[0], strerror(-result));
}

static bool insist(chip_pair *self, const uint8_t *out, size_t out_count, size_t in_count,
                   pair_answers *answers, io_error *error) {
    return pair_transfer(self, out, out_count, in_count, answers, error) &&
           (answers->real.is_acknowledged ||
            io_fail(error, "%s: no chip at address %02Xh acknowledged a transfer to %02Xh",
                    self->path, self->address, out[0]));
}

bool pair_read(chip_pair *self, uint8_t subaddress, uint8_t *bytes, size_t count, io_error *error) {
    pair_answers answers;
    if (!insist(self, &subaddress, 1, count, &answers, error)) {
        return false;
    }
    memcpy(bytes, answers.real.bytes, count);
    return true;
}

bool pair_write(chip_pair *self, uint8_t subaddress, const uint8_t *bytes, size_t count,
                io_error *error) {
    pair_answers answers;
    uint8_t out[1 + PAIR_BYTES_MAX] = {subaddress};
    memcpy(out + 1, bytes, count);
    return insist(self, out, 1 + count, 0, &answers, error);
}
