/* The caller's flags and the environment's, as one set. */
#include "frontend/engine/rig/internal.h"

#include "frontend/base/words.h"

#include <string.h>

static const char variable[] = "LINELOCK_FLAGS";

static bool is_among(const char *const *names, const flag_value *value) {
    return io_find_word(value->option->name, names) >= 0;
}

/* Whether a later flag takes the place of an earlier one. */
static bool wins_over(const flag_value *later, const flag_value *earlier) {
    static const char *const pictures[] = {"picture", "colour", "composite", NULL};
    static const char *const lengths[] = {"frames",  "fields", "lines", "clocks",
                                          "seconds", "ms",     "us",    NULL};
    const char *name = later->option->name;
    if (later->option == earlier->option) {
        const size_t key = strcmp(name, "set") == 0 ? strcspn(later->text, "=") + 1 : SIZE_MAX;
        const bool adds = later->option->repeats && strcmp(name, "write") == 0;
        return !later->option->repeats || (!adds && strncmp(later->text, earlier->text, key) == 0);
    }
    if (strcmp(name, "vector") == 0 || strcmp(name, "restore") == 0) {
        return flag_is_in(session_board_options, earlier) ||
               (*name == 'v' && (flag_is_in(session_input_options, earlier) ||
                                 flag_is_in(session_script_options, earlier)));
    }
    if (flag_is_in(session_input_options, later) && flag_is_in(session_input_options, earlier) &&
        (strcmp(name, "no-signal") == 0 || strcmp(earlier->option->name, "no-signal") == 0)) {
        return true;
    }
    return (is_among(pictures, later) && is_among(pictures, earlier)) ||
           (is_among(lengths, later) && is_among(lengths, earlier));
}

static void merge(flag_set *set, const flag_set *later) {
    size_t kept = 0;
    for (size_t i = 0; i < set->value_count; i++) {
        bool stays = true;
        for (size_t j = 0; j < later->value_count; j++) {
            stays &= !wins_over(&later->values[j], &set->values[i]);
        }
        set->values[kept] = set->values[i];
        kept += stays;
    }
    set->value_count = kept + later->value_count;
    set->values = io_resize(set->values, set->value_count, sizeof *set->values);
    memcpy(set->values + kept, later->values, later->value_count * sizeof *set->values);
}

static bool add_flags(flag_set *set, const flag_syntax *syntax, const char *line,
                      flag_word_list *words, io_error *error) {
    flag_set later = {0};
    const bool parsed =
        flag_split(line, words, error) && flag_parse(syntax, words->words, &later, error);
    if (parsed && later.value_count > 0) {
        merge(set, &later);
    }
    flag_set_free(&later);
    return parsed;
}

static void list_own_flags(rig_flags *flags, const char *const *names) {
    for (; names && *names; names++) {
        const size_t length = strcspn(*names, "=");
        *IO_PUSH(&flags->own) = (flag_spec){.name = io_copy(*names, length),
                                            .kind = (*names)[length] ? FLAG_TEXT : FLAG_SWITCH,
                                            .value_name = "VALUE",
                                            .repeats = true};
    }
    *IO_PUSH(&flags->own) = (flag_spec){0};
}

bool rig_flags_parse(rig_flags *flags, const char *line, const ll_rig_options *options,
                     io_error *error) {
    list_own_flags(flags, options->own_flags);
    const flag_group groups[] = {
        {"Own", flags->own.items}, {"Bus", session_bus_options}, SESSION_LIVE_GROUPS, {0}};
    const flag_syntax syntax = {"rig", groups};
    const char *from_environment = options->ignores_environment ? NULL : getenv(variable);
    return flag_split(options->default_flags, &flags->words[0], error) &&
           flag_parse(&syntax, flags->words[0].words, &flags->set, error) &&
           add_flags(&flags->set, &syntax, line, &flags->words[1], error) &&
           (add_flags(&flags->set, &syntax, from_environment, &flags->words[2], error) ||
            io_fail_in(error, "%s", variable));
}

void rig_flags_free(rig_flags *flags) {
    flag_set_free(&flags->set);
    for (size_t i = 0; i < IO_COUNT(flags->words); i++) {
        flag_word_list_free(&flags->words[i]);
    }
    for (size_t i = 0; i < flags->own.count; i++) {
        free((char *)flags->own.items[i].name);
    }
    free(flags->own.items);
}

const char *ll_rig_flag(const ll_rig *rig, const char *name, size_t index) {
    const flag_value *value = flag_value_at(rig->arguments, name, index);
    return value ? value->text : NULL;
}
