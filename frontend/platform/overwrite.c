#include "frontend/platform/overwrite.h"

#include "frontend/platform/path.h"

bool io_refuse_overwriting(const char *path, io_error *error) {
    return io_fail(
        error, "%s is an input too, and would be overwritten; give the output another name", path);
}

static bool is_read_from(const char *input, const char *output) {
    return io_same_file(io_is_dash(input) ? "/dev/stdin" : input, output);
}

static bool is_input(const flag_set *arguments, const char *path) {
    bool is = false;
    for (size_t i = 0; i < arguments->operand_count; i++) {
        is |= is_read_from(arguments->operands[i], path);
    }
    for (size_t i = 0; i < arguments->value_count; i++) {
        const flag_value *value = &arguments->values[i];
        is |= value->option->kind == FLAG_PATH && !value->option->writes &&
              is_read_from(value->text, path);
    }
    return is;
}

bool io_check_overwriting(const flag_set *arguments, io_error *error) {
    for (size_t i = 0; i < arguments->value_count; i++) {
        const flag_value *value = &arguments->values[i];
        if (value->option->writes && !io_is_dash(value->text) && io_is_file(value->text) &&
            is_input(arguments, value->text)) {
            return io_refuse_overwriting(value->text, error);
        }
    }
    return true;
}
