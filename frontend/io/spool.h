/* A nameless temporary file, for what would otherwise grow in memory with the length of a run. */
#ifndef IO_SPOOL_H
#define IO_SPOOL_H

#include "frontend/io/error.h"

#include <stdio.h>

/* Programs that we start do not inherit it. Close it with fclose(). */
FILE *io_spool_open(io_error *error);

#endif
