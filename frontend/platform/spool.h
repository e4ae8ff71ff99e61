/* A nameless temporary file, for what would otherwise grow in memory with the length of a run. */
#ifndef PLATFORM_SPOOL_H
#define PLATFORM_SPOOL_H

#include "frontend/base/error.h"

#include <stdio.h>

/* Programs that we start do not inherit it. Close it with fclose(). */
FILE *io_spool_open(io_error *error);

#endif
