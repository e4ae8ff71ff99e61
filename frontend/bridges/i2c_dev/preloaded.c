#include "frontend/bridges/i2c_dev/preloaded.h"

#include "frontend/bridges/i2c_dev/calls.h"
#include "frontend/bridges/i2c_dev/preload/preload.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <umockdev.h>
#include <unistd.h>

static const char preload_library[] = "libumockdev-preload.so.0";

struct preloaded_node {
    UMockdevTestbed *testbed;
    UMockdevIoctlBase *handler;
};

/* ---- Calls ---- */

static const char state_key[] = "linelock";

typedef struct mocked_caller {
    caller_memory memory;
    UMockdevIoctlData *blocks[CALLER_BLOCKS_MAX + 1]; /* the argument is the first */
    size_t block_count;
} mocked_caller;

/* A block's parent keeps it alive, and libumockdev copies our changes back. */
static uint8_t *follow(caller_memory *memory, const uint8_t *parent, size_t offset, size_t bytes) {
    mocked_caller *self = (mocked_caller *)memory;
    size_t index = 0;
    while (parent && self->blocks[index]->data != parent) {
        index++;
    }
    UMockdevIoctlData *child =
        umockdev_ioctl_data_resolve(self->blocks[index], offset, bytes, NULL);
    if (!child) {
        return NULL;
    }
    g_object_unref(child);
    self->blocks[self->block_count++] = child;
    return child->data;
}

/* Each open() of the node is a libumockdev client, with its own address and flags. */
static i2c_call begin_call(UMockdevIoctlBase *handler, UMockdevIoctlClient *caller) {
    smbus_client *client = g_object_get_data(G_OBJECT(caller), state_key);
    if (!client) {
        client = g_new0(smbus_client, 1);
        g_object_set_data_full(G_OBJECT(caller), state_key, client, g_free);
    }
    return (i2c_call){g_object_get_data(G_OBJECT(handler), state_key), client};
}

static gboolean end_call(UMockdevIoctlClient *caller, const i2c_call *call, int result) {
    if (call->lead_ns > 0) {
        g_usleep((gulong)(call->lead_ns / 1000));
    }
    umockdev_ioctl_client_complete(caller, result < 0 ? -1 : result, result < 0 ? -result : 0);
    return TRUE;
}

static gboolean on_ioctl(UMockdevIoctlBase *handler, UMockdevIoctlClient *caller) {
    mocked_caller mocked = {{follow}, {umockdev_ioctl_client_get_arg(caller)}, 1};
    memcpy(&mocked.memory.argument, mocked.blocks[0]->data, sizeof mocked.memory.argument);
    i2c_call call = begin_call(handler, caller);
    call.caller = &mocked.memory;
    const unsigned request = (unsigned)umockdev_ioctl_client_get_request(caller);
    return end_call(caller, &call, i2c_call_control(&call, request));
}

static gboolean transfer(UMockdevIoctlBase *handler, UMockdevIoctlClient *caller, bool is_read) {
    i2c_call call = begin_call(handler, caller);
    const UMockdevIoctlData *buffer = umockdev_ioctl_client_get_arg(caller);
    return end_call(
        caller, &call,
        buffer->data_len > 0 && buffer->client_addr == 0
            ? -EFAULT
            : i2c_call_transfer(&call, is_read, buffer->data, (size_t)buffer->data_len));
}

static gboolean on_read(UMockdevIoctlBase *handler, UMockdevIoctlClient *caller) {
    return transfer(handler, caller, true);
}

static gboolean on_write(UMockdevIoctlBase *handler, UMockdevIoctlClient *caller) {
    return transfer(handler, caller, false);
}

static UMockdevIoctlBase *make_handler(live *board, uint8_t claimed_address) {
    i2c_adapter *adapter = g_new0(i2c_adapter, 1);
    *adapter = (i2c_adapter){PTHREAD_MUTEX_INITIALIZER, {board}, claimed_address};
    UMockdevIoctlBase *handler = umockdev_ioctl_base_new();
    g_object_set_data_full(G_OBJECT(handler), state_key, adapter, g_free);
    g_signal_connect(handler, "handle-ioctl", G_CALLBACK(on_ioctl), NULL);
    g_signal_connect(handler, "handle-read", G_CALLBACK(on_read), NULL);
    g_signal_connect(handler, "handle-write", G_CALLBACK(on_write), NULL);
    return handler;
}

/* ---- The node ---- */

/* Without the preload library the program would reach the real /dev. Without a usable temporary
 * folder, libumockdev would abort. */
static bool check_machine(const live *board, const char *node, io_error *error) {
    void *library = dlopen(preload_library, RTLD_LAZY | RTLD_LOCAL);
    if (!library) {
        return io_fail(error, "%s is missing; it comes with the package umockdev", preload_library);
    }
    dlclose(library);

    const char *folder = g_get_tmp_dir();
    if (!g_file_test(folder, G_FILE_TEST_IS_DIR) || access(folder, W_OK | X_OK) != 0 ||
        folder[0] != '/') {
        return io_fail(error, "%s: cannot keep temporary files there; set TMPDIR", folder);
    }
    if (strlen(folder) + sizeof "/umockdev.XXXXXX/ioctl/" + strlen(node) >
        sizeof((struct sockaddr_un){0}.sun_path)) {
        return io_fail(error, "%s: the path is too long for a socket; set TMPDIR", folder);
    }

    if (access(node, F_OK) == 0 && !g_getenv("UMOCKDEV_DIR")) {
        live_note(board,
                  "%s also exists on this machine, and a statically linked program would open that "
                  "one; choose another --bus to be safe",
                  node);
    }
    return true;
}

/* libumockdev complains at length when a program dies in the middle of a call. It is no fault. */
static void ignore_message(const char *domain, GLogLevelFlags level, const char *text, void *user) {
    (void)domain;
    (void)level;
    (void)text;
    (void)user;
}

/* The file that the program gets when it opens the node. */
static char *stand_in_path(const preloaded_node *self, const char *node) {
    g_autofree char *root = umockdev_testbed_get_root_dir(self->testbed);
    return g_build_filename(root, node, NULL);
}

static bool add_files(preloaded_node *self, unsigned bus, const char *node, GError **failure) {
    g_autofree char *name = g_path_get_basename(node);
    g_autofree char *number = g_strdup_printf("%d:%u\n", I2C_DEV_MAJOR, bus);
    g_free(umockdev_testbed_add_device(self->testbed, "i2c-dev", name, NULL, "name", "linelock\n",
                                       "dev", number, NULL, "DEVNAME", node, NULL));
    g_autofree char *file = stand_in_path(self, node);
    return g_file_set_contents_full(file, "", 0, G_FILE_SET_CONTENTS_NONE, 0600, failure) &&
           umockdev_testbed_attach_ioctl(self->testbed, node, self->handler, failure);
}

/* A program that was copied without our library still serves all plain uses of the node. */
static void add_libraries(const preloaded_node *self, const char *node, environment *variables) {
    g_autofree char *root = umockdev_testbed_get_root_dir(self->testbed);
    g_autofree char *file = stand_in_path(self, node);
    environment_set(variables, "UMOCKDEV_DIR", root);
    environment_add(variables, "LD_PRELOAD", preload_library, AT_FRONT);
    struct stat stand_in;
    if (stat(file, &stand_in) == 0 &&
        environment_preload(variables, "liblinelock-preload.so", AT_FRONT)) {
        g_autofree char *text = g_strdup_printf("%ju %ju %s", (uintmax_t)stand_in.st_dev,
                                                (uintmax_t)stand_in.st_ino, node);
        environment_set(variables, PRELOAD_NODE_VARIABLE, text);
    }
}

preloaded_node *preloaded_node_open(live *board, const exec_plan *plan, environment *variables,
                                    io_error *error) {
    g_autofree char *node = g_strdup_printf("/dev/i2c-%u", plan->bus);
    if (!check_machine(board, node, error)) {
        return NULL;
    }
    g_log_set_handler(NULL, G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL, ignore_message, NULL);

    preloaded_node *self = g_new0(preloaded_node, 1);
    self->testbed = umockdev_testbed_new(); /* sets UMOCKDEV_DIR */
    self->handler = make_handler(board, plan->claimed_address);
    g_autoptr(GError) failure = NULL;
    if (!add_files(self, plan->bus, node, &failure)) {
        io_error_set(error, "%s: %s", node, failure->message);
        preloaded_node_close(self);
        return NULL;
    }
    add_libraries(self, node, variables);
    return self;
}

void preloaded_node_close(preloaded_node *self) {
    i2c_adapter_unplug(g_object_get_data(G_OBJECT(self->handler), state_key));
    g_object_unref(self->testbed);
    g_object_unref(self->handler);
    g_free(self);
}
