#include "frontend/platform/spool.h"

#include <fcntl.h>

FILE *io_spool_open(io_error *error) {
    FILE *file = tmpfile();
    if (file) {
        fcntl(fileno(file), F_SETFD, FD_CLOEXEC);
    } else {
        io_error_errno(error, "a temporary file");
    }
    return file;
}
