#include "frontend/engine/inspect/inspect.h"

#include "frontend/engine/inspect/findings.h"
#include "frontend/platform/path.h"

enum { LIST_LIMIT = 10000, FAULTS_SHOWN = 20 };

const flag_spec inspect_report_flags[] = {
    {"chip", 0, FLAG_TEXT, "CHIP", "allow only this chip's packets and quirks",
     .choices = flag_chip_names},
    {"bt656", .help = "hold the stream to BT.656: allow no quirks, and be --strict"},
    {"strict", .help = "count lock-in, and a port that floats after the first codes, as faults"},
    {"fields", .help = "list every field"},
    {"packets", .help = "list every ancillary packet"},
    {"limit", 0, FLAG_NUMBER, "N",
     "list up to N faults, fields and packets (10000; 20 faults as text)", .min = 1,
     .max = INT32_MAX},
    {"json", .help = "report as JSON"},
    {0},
};

const flag_spec inspect_extract_flags[] = {
    {"output", 'o', FLAG_PATH, "FILE",
     "extract by ending: .y4m pictures, .png the raster, .t42 teletext, .scc captions, .656 or "
     ".hex the bytes",
     .repeats = true, .writes = true},
    {"stream", 0, FLAG_CHOICE, "STREAM", "which pictures of a mixed stream to extract",
     .choices = output_stream_name},
    {0},
};

static bool open_outputs(const flag_set *arguments, findings_options *options, io_error *error) {
    for (const flag_value *value;
         (value = flag_value_at(arguments, "output", options->output_count));) {
        if (options->output_count == OUTPUTS_MAX) {
            return io_fail(error, "there can be %d outputs at most", OUTPUTS_MAX);
        }
        output *out =
            output_open(&(output_request){.path = value->text, .stream = options->stream}, error);
        if (!out) {
            return false;
        }
        options->outputs[options->output_count++] = out;
    }
    return true;
}

static bool close_outputs(const flag_set *arguments, findings_options *options, FILE *report,
                          io_error *error) {
    for (size_t i = 0; i < options->output_count; i++) {
        output *out = options->outputs[i];
        output_summary summary;
        options->outputs[i] = NULL;
        if (!output_close(out, &summary, error)) {
            return false;
        }
        if (report) {
            fprintf(report, "%-10s%s: %s\n", "Wrote", flag_value_at(arguments, "output", i)->text,
                    summary.text);
        }
    }
    return true;
}

static FILE *report_stream(const flag_set *arguments, const tool_console *console) {
    const flag_value *value = NULL;
    for (size_t i = 0; (value = flag_value_at(arguments, "output", i)); i++) {
        if (io_is_dash(value->text)) {
            return console->aside;
        }
    }
    return console->results;
}

static bool inspect(const flag_set *arguments, const tool_console *console,
                    findings_options *options, findings **found, io_error *error) {
    const capture_options format = capture_options_from(arguments);
    const bool as_json = flag_given(arguments, "json");
    FILE *report = report_stream(arguments, console);
    capture *source = NULL;
    if (!feed_find_dialect(flag_text(arguments, "chip", NULL), &options->dialect, error) ||
        !open_outputs(arguments, options, error) ||
        !(source = capture_open(arguments->operands[0], &format, error))) {
        return false;
    }
    options->dialect = flag_given(arguments, "bt656") ? ll_dialect_standard() : options->dialect;
    *found = findings_new(source, options);
    if (!findings_gather(*found, error)) {
        return false;
    }
    if ((*found)->is_foreign) {
        return io_fail(error, "%s: %s", capture_name(source), (*found)->faults.items[0].text);
    }
    if (as_json) {
        report_json(*found, report);
    } else {
        const report_options style = {flag_given(arguments, "fields"), options->lists_packets,
                                      (size_t)flag_number(arguments, "limit", FAULTS_SHOWN)};
        report_text(*found, &style, report);
    }
    const bool has_lines = (*found)->lanes[0].lines + (*found)->lanes[1].lines > 0;
    return !has_lines || close_outputs(arguments, options, as_json ? NULL : report, error);
}

io_status inspect_tool(const flag_set *arguments, const tool_console *console, io_error *error) {
    if (flag_given(arguments, "bt656") && flag_given(arguments, "chip")) {
        return tool_misuse(arguments, error, "give --bt656 or --chip, not both");
    }
    findings_options options = {
        .limit = (size_t)flag_number(arguments, "limit", LIST_LIMIT),
        .progress = console->progress,
        .strict = flag_given(arguments, "strict") || flag_given(arguments, "bt656"),
        .lists_packets = flag_given(arguments, "packets") || flag_given(arguments, "json"),
        .stream = (output_stream)flag_number(arguments, "stream", OUTPUT_ANY),
    };
    findings *found = NULL;
    io_status status = STATUS_OK;
    if (!inspect(arguments, console, &options, &found, error)) {
        status = STATUS_BAD_INPUT;
    } else if (found->fault_count > 0) {
        status = STATUS_FAILED;
    }
    for (size_t i = 0; i < options.output_count; i++) {
        output_discard(options.outputs[i]);
    }
    findings_free(found);
    return status;
}
