#include "frontend/exec/node.h"

#include "frontend/exec/calls.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <sys/un.h>
#include <unistd.h>

enum { I2C_DEV_MAJOR = 89 };

static const char preload_library[] = "libumockdev-preload.so.0";

struct i2c_node {
    UMockdevTestbed *testbed;
    UMockdevIoctlBase *handler;
    char **environment;
};

/* Without the preload library the program would reach the real /dev. Without a usable temporary
 * folder, libumockdev would abort. */
static bool check_machine(const char *node, io_error *error) {
    void *library = dlopen(preload_library, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        return io_fail(error, "%s is missing; it comes with the package umockdev", preload_library);
    dlclose(library);

    const char *folder = g_get_tmp_dir();
    if (!g_file_test(folder, G_FILE_TEST_IS_DIR) || access(folder, W_OK | X_OK) != 0 ||
        folder[0] != '/')
        return io_fail(error, "%s: cannot keep temporary files there; set TMPDIR", folder);
    if (strlen(folder) + sizeof "/umockdev.XXXXXX/ioctl/" + strlen(node) >
        sizeof((struct sockaddr_un){0}.sun_path))
        return io_fail(error, "%s: the path is too long for a socket; set TMPDIR", folder);

    if (access(node, F_OK) == 0 && !g_getenv("UMOCKDEV_DIR"))
        io_note("%s also exists on this machine, and a statically linked program would open that "
                "one; choose another --bus to be safe",
                node);
    return true;
}

/* libumockdev complains at length when a program dies in the middle of a call. It is no fault. */
static void ignore_message(const char *domain, GLogLevelFlags level, const char *text, void *user) {
    (void)domain;
    (void)level;
    (void)text;
    (void)user;
}

static bool add_files(i2c_node *self, unsigned bus, const char *node, GError **failure) {
    g_autofree char *name = g_path_get_basename(node);
    g_autofree char *number = g_strdup_printf("%d:%u\n", I2C_DEV_MAJOR, bus);
    g_free(umockdev_testbed_add_device(self->testbed, "i2c-dev", name, NULL, "name", "linelock\n",
                                       "dev", number, NULL, "DEVNAME", node, NULL));
    g_autofree char *root = umockdev_testbed_get_root_dir(self->testbed);
    g_autofree char *file = g_build_filename(root, node, NULL);
    return g_file_set_contents_full(file, "", 0, G_FILE_SET_CONTENTS_NONE, 0600, failure) &&
           umockdev_testbed_attach_ioctl(self->testbed, node, self->handler, failure);
}

static char **prepend(char **environment, const char *name, const char *item) {
    g_autofree char *list = g_strjoin(":", item, g_environ_getenv(environment, name), NULL);
    return g_environ_setenv(environment, name, list, TRUE);
}

i2c_node *i2c_node_open(live *board, unsigned bus, io_error *error) {
    g_autofree char *node = g_strdup_printf("/dev/i2c-%u", bus);
    if (!check_machine(node, error))
        return NULL;
    g_log_set_handler(NULL, G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL, ignore_message, NULL);

    i2c_node *self = g_new0(i2c_node, 1);
    self->testbed = umockdev_testbed_new(); /* sets UMOCKDEV_DIR */
    self->handler = i2c_calls_new(board);
    g_autoptr(GError) failure = NULL;
    if (!add_files(self, bus, node, &failure)) {
        io_error_set(error, "%s: %s", node, failure->message);
        i2c_node_close(self);
        return NULL;
    }
    self->environment = prepend(g_get_environ(), "LD_PRELOAD", preload_library);
    /* A driver built with ASan would otherwise refuse to start behind a preloaded library. */
    self->environment = prepend(self->environment, "ASAN_OPTIONS", "verify_asan_link_order=0");
    return self;
}

char **i2c_node_environment(const i2c_node *self) {
    return self->environment;
}

void i2c_node_close(i2c_node *self) {
    i2c_calls_unplug(self->handler);
    g_object_unref(self->testbed);
    g_object_unref(self->handler);
    g_strfreev(self->environment);
    g_free(self);
}
