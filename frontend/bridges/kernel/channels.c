#include "frontend/bridges/kernel/channels.h"

#include <string.h>
#include <sys/socket.h>

enum { CHUNK_BYTES = 65536, LINE_BYTES_MAX = 1 << 20, STATUS_MAX = 255 };

/* QEMU may still hold output of the script when its status comes. */
static const int64_t output_quiet_ns = 50000000;

typedef struct channel {
    live *board;
    guest_channels *shared;
    int fd;
    io_buffer line;  /* so far */
    io_buffer reply; /* that has not been sent */
} channel;

static void *connect_channel(live *board, const void *device, int fd) {
    channel *self = io_alloc(1, sizeof *self);
    *self = (channel){board, *(guest_channels *const *)device, fd};
    io_buffer_clear(&self->line);
    return self;
}

static void watch(const void *user, struct pollfd watches[GUEST_WATCHES_MAX]) {
    watches[0] = (struct pollfd){((const channel *)user)->fd, POLLIN};
}

static void disconnect(void *user) {
    channel *self = user;
    io_buffer_free(&self->line);
    io_buffer_free(&self->reply);
    free(self);
}

static guest_state read_lines(channel *self, void (*take)(channel *self)) {
    char chunk[CHUNK_BYTES];
    const int count = server_stream_result(recv(self->fd, chunk, sizeof chunk, 0));
    for (int i = 0; i < count; i++) {
        if (chunk[i] != '\n' && chunk[i] != '\r' && chunk[i] != '\0') {
            io_buffer_add(&self->line, &chunk[i], 1);
        }
        if (chunk[i] == '\n' || self->line.size == LINE_BYTES_MAX) {
            take(self);
            io_buffer_clear(&self->line);
        }
    }
    return count < 0 ? GUEST_CLOSED : GUEST_OPEN;
}

/* ---- The console ---- */

static void log_line(channel *self) {
    if (self->line.size > 0 && !self->shared->has_status) {
        fprintf(self->shared->log, "kernel: %s\n", self->line.data);
    }
}

static guest_state pump_console(void *user, io_error *error) {
    (void)error;
    return read_lines(user, log_line);
}

const guest_protocol console_protocol = {"console", connect_channel, pump_console, watch,
                                         disconnect};

/* ---- The script's output ---- */

static guest_state pump_output(void *user, io_error *error) {
    const channel *self = user;
    char chunk[CHUNK_BYTES];
    const int count = server_stream_result(recv(self->fd, chunk, sizeof chunk, 0));
    (void)error;
    if (count > 0) {
        fwrite(chunk, 1, (size_t)count, self->shared->output);
        fflush(self->shared->output);
        self->shared->last_output_ns = live_wall_ns();
    }
    return count < 0 ? GUEST_CLOSED : GUEST_OPEN;
}

const guest_protocol output_protocol = {"output", connect_channel, pump_output, watch, disconnect};

/* ---- Commands: a line of words. The reply is a line too: a status, and what went wrong. ---- */

static int take_status(const channel *self, const char *word, io_error *error) {
    char *end = NULL;
    const long status = strtol(word, &end, 10);
    if (end == word || *end || status < 0 || status > STATUS_MAX) {
        io_error_set(error, "exit: \"%s\" is not a status", word);
        return STATUS_BAD_INPUT;
    }
    self->shared->has_status = true;
    self->shared->status = (int)status;
    self->shared->last_output_ns = live_wall_ns();
    return STATUS_OK;
}

static int obey(const channel *self, const char *const *words, io_error *error) {
    const bool has_operand = words[0] && words[1] && !words[2];
    if (has_operand && strcmp(words[0], "exit") == 0) {
        return take_status(self, words[1], error);
    }
    live_note(self->board, "rig %s", self->line.data);
    ll_rig *rig = live_rig(self->board);
    const int status = has_operand && strcmp(words[0], "steps") == 0
                           ? ll_rig_steps(rig, words[1])
                           : ll_rig_apply(rig, self->line.data);
    io_error_set(error, "%s", ll_rig_error(rig));
    return status;
}

static void take_command(channel *self) {
    io_error error;
    flag_word_list words;
    const int status = flag_split(self->line.data, &words, &error) ? obey(self, words.words, &error)
                                                                   : STATUS_BAD_INPUT;
    flag_word_list_free(&words);
    for (char *at = error.message; status != STATUS_OK && (at = strchr(at, '\n'));) {
        *at = ' ';
    }
    io_buffer_clear(&self->reply);
    io_buffer_print(&self->reply, "%d %s\n", status, status == STATUS_OK ? "" : error.message);
}

/* A command that moved the board's time on is answered when the wall clock has caught up. */
static guest_state pump_control(void *user, io_error *error) {
    channel *self = user;
    const guest_state state = read_lines(self, take_command);
    const bool awaits_output =
        self->shared->has_status && live_wall_ns() - self->shared->last_output_ns < output_quiet_ns;
    (void)error;
    if (self->reply.size > 0 && !awaits_output && live_lead_ns(self->board) == 0) {
        send(self->fd, self->reply.data, self->reply.size, MSG_NOSIGNAL);
        io_buffer_clear(&self->reply);
    }
    return state;
}

const guest_protocol control_protocol = {"control", connect_channel, pump_control, watch,
                                         disconnect};
