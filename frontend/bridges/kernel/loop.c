#include "frontend/bridges/kernel/loop.h"

#include "frontend/bridges/kernel/channels.h"
#include "frontend/bridges/live/program.h"
#include "frontend/bridges/virtio/virtio.h"
#include "frontend/platform/path.h"

#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

const flag_spec kernel_loop_options[] = {
    {"source", 0, FLAG_PATH, "PATH", "a driver's .c file or folder, or a .ko, in place of Debian's",
     .repeats = true},
    {"parameters", 0, FLAG_TEXT, "TEXT", .help = "for the driver's module, such as debug=1"},
    {"get-source", 0, FLAG_PATH, "FOLDER",
     .help = "only copy Debian's source of the chip's driver there"},
    {"board", 0, FLAG_PATH, "FILE",
     .help = "the decoder's device tree, in place of the chip's own"},
    {"share", 0, FLAG_PATH, "FOLDER", .help = "let the script work in this folder of yours"},
    {"append", 0, FLAG_TEXT, "TEXT", .help = "add to the kernel's command line"},
    {"timeout", 0, FLAG_NUMBER, "SECONDS", "stop the guest after that long, with status 124",
     .min = 1, .max = INT32_MAX},
    {"keep", 0, FLAG_PATH, "FOLDER",
     .help = "leave the kernel, device tree, initramfs and modules there"},
    {0},
};

/* The boot is quiet, and skips slow work that no driver needs. An oops ends it. */
static const char command_line[] =
    "console=ttyAMA0 quiet printk.time=0 oops=panic panic=-1 mitigations=off cryptomgr.notests "
    "nokaslr init_on_alloc=0 initcall_blacklist=tracer_init_tracefs,trace_eval_init,"
    "init_kprobe_trace,crypto_kdf108_init,init_ima,init_evm";

typedef IO_ARRAY(char *) word_list;

/* Takes the word over. */
static void add_word(word_list *words, char *word) {
    *IO_PUSH(words) = word;
}

static void add_words(word_list *words, const char *const *more) {
    for (; *more; more++) {
        add_word(words, io_copy_text(*more));
    }
}

static void add_option(word_list *words, const char *option, char *value) {
    add_word(words, io_copy_text(option));
    add_word(words, value);
}

/* Frees the words. */
static bool start(word_list *words, program_plan plan, pid_t *pid, io_error *error) {
    add_word(words, NULL);
    plan.words = (const char *const *)words->items;
    plan.ends_with_us = true;
    const int failure = program_start(&plan, pid);
    if (failure) {
        io_error_set(error, "%s: %s", words->items[0], strerror(failure));
    }
    for (size_t i = 0; i < words->count; i++) {
        free(words->items[i]);
    }
    free(words->items);
    return !failure;
}

/* As a shell does, it reads commands from standard input if that is no terminal. */
static const char *script_path(const kernel_loop *self) {
    const char *operand = self->arguments->operands[0];
    return operand ? operand : isatty(STDIN_FILENO) ? NULL : "-";
}

bool kernel_loop_open(kernel_loop *self, io_error *error) {
    bool is_open = true;
    for (guest_file i = 0; i < GUEST_FILES; i++) {
        is_open &= (self->files[i] = memfd_create("guest", MFD_CLOEXEC)) >= 0;
    }
    self->stamps.to = stderr;
    self->messages = timeline_open(&self->stamps);
    if (!is_open || !self->messages) {
        return io_fail_errno(error, "cannot make the guest's files");
    }
    const char *share = flag_text(self->arguments, "share", NULL);
    return !share || io_is_folder(share) || io_fail(error, "%s: there is no such folder", share);
}

void kernel_loop_close(kernel_loop *self) {
    for (guest_file i = 0; i < GUEST_FILES; i++) {
        if (self->files[i] >= 0) {
            close(self->files[i]);
        }
    }
    if (self->messages) {
        fclose(self->messages);
    }
}

bool kernel_loop_prepare(const kernel_loop *self, const ll_model *model, uint8_t address,
                         io_error *error) {
    static const char *const file_names[GUEST_FILES] = {"kernel", "tree", "initramfs"};
    const bool gets_source = flag_given(self->arguments, "get-source");
    char *script = io_data_path("kernel/prepare.sh");
    if (!script) {
        return io_fail(error, "share/linelock/kernel is missing from this copy of linelock");
    }
    word_list words = {0};
    add_option(&words, "bash", script);
    add_word(&words, io_format("chip=%s", ll_model_describe(model)->name));
    add_word(&words, io_format("address=%x", address));
    for (guest_file i = 0; i < GUEST_FILES; i++) {
        add_word(&words, io_format("%s=/dev/fd/%d", file_names[i], self->files[i]));
    }
    for (const flag_spec *option = kernel_loop_options; option->name; option++) {
        const flag_value *value;
        for (size_t i = 0; (value = flag_value_at(self->arguments, option->name, i)); i++) {
            add_word(&words, io_format("%s=%s", option->name, value->text));
        }
    }
    if (script_path(self)) {
        add_word(&words, io_format("script=%s", script_path(self)));
    }
    const program_plan plan = {
        .output_to_messages = true, .kept_fds = self->files, .kept_fd_count = GUEST_FILES};
    pid_t pid;
    return start(&words, plan, &pid, error) &&
           (program_wait(pid) == STATUS_OK ||
            io_fail(error, "%s",
                    gets_source ? "no source was copied" : "the guest was not started"));
}

/* ---- QEMU ---- */

typedef struct machine {
    live_server server;
    guest_channels *channels;
    word_list words;
    int fds[GUEST_FILES + SERVER_PORTS_MAX]; /* that QEMU inherits */
    size_t fd_count;
} machine;

static bool add_socket(machine *self, const char *id, const guest_protocol *protocol,
                       const void *device, io_error *error) {
    const int fd = server_pair(&self->server, protocol, device, error);
    if (fd >= 0) {
        self->fds[self->fd_count++] = fd;
        add_option(&self->words, "-chardev", io_format("socket,id=%s,fd=%d", id, fd));
    }
    return fd >= 0;
}

/* What the guest printed before a transfer is read before it, so the time line is in order. */
static bool add_sockets(machine *self, io_error *error) {
    return add_socket(self, "console", &console_protocol, &self->channels, error) &&
           add_socket(self, "output", &output_protocol, &self->channels, error) &&
           add_socket(self, "control", &control_protocol, &self->channels, error) &&
           add_socket(self, "i2c", &vhost_user_protocol, &virtio_i2c, error) &&
           add_socket(self, "gpio", &vhost_user_protocol, &virtio_gpio, error);
}

static void add_devices(word_list *words, const kernel_loop *loop) {
    /* clang-format off */
    static const char *const fixed[] = {
        "-accel", "tcg", "-cpu", "cortex-a53", "-nic", "none", "-display", "none",
        "-nodefaults", "-no-reboot", "-serial", "chardev:console",
        "-device", "virtio-serial-device,bus=virtio-mmio-bus.29,max_ports=4",
        "-device", "virtserialport,name=control,chardev=control",
        "-device", "virtserialport,name=output,chardev=output",
        NULL,
    };
    static const char *const terminal[] = {
        "-chardev", "stdio,id=terminal,signal=off", "-device", "virtconsole,chardev=terminal", NULL,
    };
    /* clang-format on */
    static const char *const file_options[GUEST_FILES] = {"-kernel", "-dtb", "-initrd"};
    add_words(words, virtio_machine_words);
    add_words(words, fixed);
    add_option(words, "-device", virtio_device_option(&virtio_i2c, "i2c"));
    add_option(words, "-device", virtio_device_option(&virtio_gpio, "gpio"));
    for (guest_file i = 0; i < GUEST_FILES; i++) {
        add_option(words, file_options[i], io_format("/dev/fd/%d", loop->files[i]));
    }
    add_option(words, "-append",
               io_format("%s %s", command_line, flag_text(loop->arguments, "append", "")));
    if (!script_path(loop)) {
        add_words(words, terminal);
    }
    if (flag_given(loop->arguments, "share")) {
        io_buffer folder = {0};
        io_buffer_print(&folder, "local,id=share,security_model=none,multidevs=remap,path=");
        qemu_add_value(&folder, flag_text(loop->arguments, "share", ""), false);
        add_option(words, "-fsdev", folder.data);
        add_option(words, "-device",
                   io_copy_text("virtio-9p-device,bus=virtio-mmio-bus.28,fsdev=share,"
                                "mount_tag=share"));
    }
}

static bool start_machine(machine *self, const kernel_loop *loop, pid_t *pid, io_error *error) {
    memcpy(self->fds, loop->files, sizeof loop->files);
    self->fd_count = GUEST_FILES;
    add_word(&self->words, io_copy_text("qemu-system-aarch64"));
    bool has_started = add_sockets(self, error);
    if (has_started) {
        add_devices(&self->words, loop);
        const program_plan plan = {.output_to_messages = loop->output != stdout,
                                   .kept_fds = self->fds,
                                   .kept_fd_count = self->fd_count};
        has_started = start(&self->words, plan, pid, error);
    }
    while (self->fd_count > GUEST_FILES) {
        close(self->fds[--self->fd_count]);
    }
    return has_started;
}

static bool is_connected(const live_server *server) {
    bool is_connected = false;
    for (size_t i = 0; i < server->port_count; i++) {
        is_connected |= server->ports[i].guest_fd >= 0;
    }
    return is_connected;
}

/* Gives the status for which we must stop the guest, or -1 while it may run. */
static int reason_to_stop(const kernel_loop *loop, const machine *guest, int64_t began_ns) {
    live *board = guest->server.board;
    const int64_t limit_s = flag_number(loop->arguments, "timeout", INT32_MAX);
    if (loop->is_interrupted()) {
        return STATUS_SIGNALLED + SIGINT;
    }
    if (!live_keep_going(board)) {
        return STATUS_OK; /* the reason has a status of its own */
    }
    if ((live_wall_ns() - began_ns) / 1000000000 >= limit_s) {
        live_warn(board, "the guest was still running after %d s", (int)limit_s);
        return STATUS_TIMED_OUT;
    }
    return -1;
}

/* The sockets close when QEMU ends, after all that it wrote. SIGTERM lets it restore a terminal. */
static int watch_machine(const kernel_loop *loop, machine *guest, pid_t pid) {
    const int64_t began_ns = live_wall_ns();
    int reason = -1;
    while (is_connected(&guest->server) && (reason = reason_to_stop(loop, guest, began_ns)) < 0) {
        server_turn(&guest->server);
    }
    if (reason >= 0) {
        kill(pid, script_path(loop) ? SIGKILL : SIGTERM);
    }
    server_close(&guest->server);
    const int qemu_status = program_wait(pid);
    if (reason >= 0 || guest->channels->has_status) {
        return reason >= 0 ? reason : guest->channels->status;
    }
    if (qemu_status != STATUS_OK) {
        live_warn(guest->server.board, "QEMU ended with status %d", qemu_status);
        return STATUS_BAD_INPUT;
    }
    live_warn(guest->server.board, "the guest's kernel stopped before the script ended");
    return STATUS_FAILED;
}

int kernel_loop_run(kernel_loop *self, live *board, io_error *error) {
    guest_channels channels = {self->messages, self->output};
    machine guest = {{board}, &channels};
    pid_t pid;
    if (!start_machine(&guest, self, &pid, error)) {
        server_close(&guest.server);
        return -STATUS_BAD_INPUT;
    }
    self->stamps.board = live_lock(board);
    live_unlock(board);
    const int status = watch_machine(self, &guest, pid);
    live_lock(board);
    self->stamps.board = NULL;
    live_unlock(board);
    return status;
}
