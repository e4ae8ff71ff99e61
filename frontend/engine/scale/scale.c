#include "frontend/engine/scale/scale.h"

#include "frontend/base/memory.h"
#include "frontend/base/number.h"
#include "frontend/base/words.h"

#include <stdlib.h>
#include <string.h>

static const char *const field_names[] = {[LL_CONTENT_NONE] = "null",
                                          [LL_CONTENT_PICTURE] = "unscaled",
                                          [LL_CONTENT_SCALED] = "scaled",
                                          NULL};

const char *scale_field_name(ll_content content) {
    return field_names[content];
}

static const char *mark_names(size_t index) {
    static const char *const names[] = {"none", "top-bit", "task-bit", "packet"};
    return index <= LL_MARK_PACKET ? names[index] : NULL;
}

static const char *clock_names(size_t index) {
    static const char *const names[] = {"two-clocks", "one-clock"};
    return index <= LL_SCALER_ONE_CLOCK - LL_SCALER_TWO_CLOCKS ? names[index] : NULL;
}

/* The chips that have a calculator. */
static const char *scaler_chip_names(size_t index) {
    for (size_t i = 0; ll_model_at(i); i++) {
        if (ll_model_has_calculator(ll_model_at(i)) && index-- == 0) {
            return ll_model_describe(ll_model_at(i))->name;
        }
    }
    return NULL;
}

static bool read_size(const char *text, ll_scaler_request *request, io_error *error) {
    char *copy = io_copy_text(text);
    char *rest = copy;
    const char *width = io_next_field(&rest, "xX");
    uint64_t sides[2] = {0};
    bool ok = rest && io_parse_unsigned(width, 0, UINT16_MAX, &sides[0], NULL) &&
              io_parse_unsigned(rest, 0, UINT16_MAX, &sides[1], NULL);
    free(copy);
    request->width = (unsigned)sides[0];
    request->height = (unsigned)sides[1];
    return ok || io_fail(error, "\"%s\" is not a size; give one such as 360x288", text);
}

static bool add_field(ll_scaler_request *request, int content, io_error *error) {
    if (request->sequence_length == LL_SEQUENCE_MAX) {
        return io_fail(error, "a sequence has at most %d fields", LL_SEQUENCE_MAX);
    }
    request->sequence[request->sequence_length++] = (ll_content)content;
    return true;
}

/* A field's name, or a run of first letters. */
static bool read_fields(const char *word, ll_scaler_request *request, io_error *error) {
    int content = io_find_word(word, field_names);
    if (content >= 0) {
        return add_field(request, content, error);
    }
    if (word[strspn(word, "usnUSN")] != '\0') {
        return io_fail_unknown(error, "field", word, field_names);
    }
    for (; *word; word++) {
        content = 0;
        while (!io_starts_with(field_names[content], (char[]){*word, '\0'})) {
            content++;
        }
        if (!add_field(request, content, error)) {
            return false;
        }
    }
    return true;
}

static bool read_sequence(const char *text, ll_scaler_request *request, io_error *error) {
    char *copy = io_copy_text(text);
    char *rest = copy;
    bool ok = true;
    for (const char *word; ok && (word = io_next_field(&rest, ", "));) {
        ok = read_fields(word, request, error);
    }
    free(copy);
    return ok || io_fail_in(error, "--sequence");
}

static bool read_job(const flag_set *arguments, scale_job *job, io_error *error) {
    job->model = ll_model_find(flag_text(arguments, "chip", scaler_chip_names(0)));
    job->channel = (unsigned)flag_number(arguments, "channel", 1);
    job->request = (ll_scaler_request){
        .size = sizeof job->request,
        .standard = (ll_standard)flag_number(arguments, "standard", LL_PAL),
        .source_width = (unsigned)flag_number(arguments, "source-width", 0),
        .null_timing = flag_given(arguments, "null-timing"),
    };
    const ll_model_info *info = ll_model_describe(job->model);
    if (job->channel > info->channels) {
        return io_fail(error, "%s has no channel %u", info->name, job->channel);
    }
    ll_scaler_mark usual_mark = LL_MARK_NONE;
    if (flag_given(arguments, "both")) {
        job->request.output =
            (ll_scaler_output)(LL_SCALER_TWO_CLOCKS + flag_number(arguments, "both", 0));
    }
    if (flag_given(arguments, "sequence")) {
        job->request.output = LL_SCALER_SEQUENCE;
        usual_mark = LL_MARK_TOP_BIT;
    }
    job->request.mark = (ll_scaler_mark)flag_number(arguments, "mark", usual_mark);
    return read_size(arguments->operands[0], &job->request, error) &&
           read_sequence(flag_text(arguments, "sequence", ""), &job->request, error);
}

static bool calculate(scale_job *job, io_error *error) {
    job->setup = (ll_scaler_setup){.size = sizeof job->setup};
    return ll_scaler_calculate(job->model, &job->request, &job->setup) == LL_OK ||
           io_fail(error, "%s: %s", ll_model_describe(job->model)->name, job->setup.refusal);
}

io_status scale_tool(const flag_set *arguments, const tool_console *console, io_error *error) {
    const char *path = flag_text(arguments, "output", NULL);
    bool vector_is_printed = path && strcmp(path, "-") == 0;
    if (flag_given(arguments, "both") && flag_given(arguments, "sequence")) {
        return tool_misuse(arguments, error, "give --both or --sequence, not the two together");
    }
    if (flag_given(arguments, "null-timing") && !flag_given(arguments, "sequence")) {
        return tool_misuse(arguments, error, "--null-timing needs --sequence");
    }
    if (vector_is_printed && flag_given(arguments, "json")) {
        return tool_misuse(arguments, error, "--json and `-o -` both need standard output");
    }
    scale_job job;
    if (!read_job(arguments, &job, error) || !calculate(&job, error) ||
        (path && !scale_write_vector(&job, path, error))) {
        return STATUS_BAD_INPUT;
    }
    if (flag_given(arguments, "json")) {
        scale_print_json(&job, console->results);
    } else if (!vector_is_printed) {
        scale_print_table(&job, console->results);
    }
    return STATUS_OK;
}

const flag_spec scale_flags[] = {
    {"chip", 'c', FLAG_CHOICE, "CHIP", "the chip, by default the first",
     .choices = scaler_chip_names},
    {"channel", 0, FLAG_NUMBER, "N", "the channel that the vector sets up, by default 1", .min = 1,
     .max = LL_CHANNELS_MAX},
    {"standard", 's', FLAG_CHOICE, "NAME", "the signal's standard, by default pal",
     .choices = flag_standard_names},
    {"source-width", 0, FLAG_NUMBER, "PIXELS",
     "how much of each line, from the left, fills the width, by default 720", .min = 1,
     .max = LL_ACTIVE_PIXELS},
    {"sequence", 0, FLAG_TEXT, "FIELDS",
     "send up to 16 fields in turn, each unscaled, scaled or null: a list, or first letters such "
     "as usnsn"},
    {"null-timing", .help = "null fields keep their timing codes and syncs"},
    {"both", 0, FLAG_CHOICE, "CLOCKS", "send unscaled and scaled video together at 54 MHz",
     .choices = clock_names},
    {"mark", 0, FLAG_CHOICE, "MARK",
     "how scaled fields are marked (top-bit in a sequence, else none)", .choices = mark_names},
    {"output", 'o', FLAG_PATH, "FILE", "write a vector that sets this up; - is standard output",
     .writes = true},
    {"json", .help = "print the values as JSON"},
    {0},
};
