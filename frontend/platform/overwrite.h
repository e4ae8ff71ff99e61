/* No command overwrites one of its inputs, by whatever name or link it reaches the file. */
#ifndef PLATFORM_OVERWRITE_H
#define PLATFORM_OVERWRITE_H

#include "frontend/base/flags.h"

/* Fails if a flag that writes names the file of an operand, or of a flag that reads. */
bool io_check_overwriting(const flag_set *arguments, io_error *error);

/* Sets the message for such a file, and is false. */
bool io_refuse_overwriting(const char *path, io_error *error);

#endif
