#include "frontend/cli/hints.h"

#include "frontend/base/flags.h"
#include "frontend/engine/vector/vector.h"

#include <string.h>

static const struct {
    const char *endings, *command;
} kinds[] = {
    {".json ", "run"},
    {".y4m .png .jpg .jpeg .bmp .gif .webp .tif .tiff .mp4 .mkv .avi .mov .mpg .webm .dv ",
     "run --picture"},
    {".t42 .scc .tti ", "run --vbi"},
    {".tbc .wav .s16 .u8 ", "run --composite"},
    {".snap ", "run --restore"},
    {".656 .vcd .fst .sr .stp .hex .csv .bin ", "inspect"},
    {".c .h .cpp .ino .sh .v .vhd .mem ", "replay"},
};

const char *cli_command_for(const char *word) {
    io_error ignored;
    if (flag_choose(flag_chip_names, "", word, &ignored) >= 0) {
        return "run --chip";
    }
    if (flag_choose(flag_standard_names, "", word, &ignored) >= 0) {
        return "run --standard";
    }
    const char *command = vec_is_pattern(word) ? "run --picture" : NULL;
    char *ending = io_format("%s ", io_path_ending(word));
    for (size_t i = 0; i < IO_COUNT(kinds) && *ending == '.'; i++) {
        command = strcasestr(kinds[i].endings, ending) ? kinds[i].command : command;
    }
    free(ending);
    return command;
}
