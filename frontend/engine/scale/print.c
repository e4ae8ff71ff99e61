/* The calculator's answer as a table, as JSON and as a vector. */
#include "frontend/base/json_writer.h"
#include "frontend/engine/scale/scale.h"
#include "frontend/platform/output.h"

#include <stdio.h>
#include <string.h>

static int value_digits(const scale_job *job, const ll_scaler_write *write) {
    ll_register reg = {.size = sizeof reg};
    return ll_model_register(job->model, write->space, write->address, &reg) && reg.bits > 8 ? 4
                                                                                             : 2;
}

static bool scales(const scale_job *job) {
    return job->setup.field_lines[0] != 0;
}

static void print_title(FILE *out, const scale_job *job) {
    const ll_scaler_request *request = &job->request;
    fprintf(out, "%s at %ux%u", ll_standard_name(request->standard), request->width,
            request->height);
    for (unsigned i = 0; i < request->sequence_length; i++) {
        fprintf(out, "%s%s", i == 0 ? ": " : ", ", scale_field_name(request->sequence[i]));
    }
    if (request->output == LL_SCALER_TWO_CLOCKS || request->output == LL_SCALER_ONE_CLOCK) {
        fputs(", with unscaled video at 54 MHz", out);
    }
}

void scale_print_table(const scale_job *job, FILE *out) {
    const ll_model_info *info = ll_model_describe(job->model);
    const ll_scaler_setup *setup = &job->setup;
    fprintf(out, "%s, ", info->name);
    print_title(out, job);
    fprintf(out, "\n\n");
    for (const ll_scaler_write *write = setup->writes; write < setup->writes + setup->write_count;
         write++) {
        char value[8];
        snprintf(value, sizeof value, "%0*Xh", value_digits(job, write), write->value);
        fprintf(out, "  %-8s %3Xh = %-5s  %s\n", ll_model_space_name(job->model, write->space),
                write->address, value, write->purpose);
    }
    fprintf(out, "\n");
    if (scales(job)) {
        fprintf(out, "Scaled fields 1 and 2 have %u and %u lines of %u pixels.\n",
                setup->field_lines[0], setup->field_lines[1], job->request.width);
    }
    if (setup->padding_pixels != 0) {
        fprintf(out, "EAV cannot come that early, so %u pixels of padding follow them.\n",
                setup->padding_pixels);
    }
    fprintf(out, "A fresh chip also needs %s.\n", info->quick_start);
}

void scale_print_json(const scale_job *job, FILE *out) {
    const ll_scaler_setup *setup = &job->setup;
    const int lines[] = {(int)setup->field_lines[0], (int)setup->field_lines[1]};
    cJSON *json = cJSON_CreateObject();
    json_add_text(json, "chip", ll_model_describe(job->model)->name);
    json_add_text(json, "standard", ll_standard_name(job->request.standard));
    json_add_count(json, "width", job->request.width);
    json_add_count(json, "height", job->request.height);
    cJSON_AddItemToObject(json, "field_lines", cJSON_CreateIntArray(lines, 2));
    json_add_count(json, "padding_pixels", setup->padding_pixels);
    cJSON *list = cJSON_AddArrayToObject(json, "writes");
    for (size_t i = 0; i < setup->write_count; i++) {
        const ll_scaler_write *write = &setup->writes[i];
        cJSON *item = json_add_object(list);
        json_add_text(item, "space", ll_model_space_name(job->model, write->space));
        json_add_count(item, "address", write->address);
        json_add_count(item, "value", write->value);
        json_add_text(item, "purpose", write->purpose);
    }
    json_print(out, json);
}

static void print_writes(FILE *out, const scale_job *job) {
    for (size_t i = 0; i < job->setup.write_count; i++) {
        const ll_scaler_write *write = &job->setup.writes[i];
        fprintf(out, "    { \"write\": \"%02X\", \"data\": \"%0*X\", ", write->address,
                value_digits(job, write), write->value);
        if (write->space != LL_SPACE_DIRECT) {
            fprintf(out, "\"space\": \"%s\", ", ll_model_space_name(job->model, write->space));
        }
        fprintf(out, "\"channel\": %u, \"note\": \"%s\" },\n", job->channel, write->purpose);
    }
}

static void print_field(FILE *out, const scale_job *job, ll_content content) {
    const unsigned *lines = job->setup.field_lines;
    if (content != LL_CONTENT_SCALED) {
        fprintf(out, "      { \"content\": \"%s\" }",
                content == LL_CONTENT_NONE ? "none" : "picture");
        return;
    }
    fprintf(out, "      { \"content\": \"scaled\", \"picture_width\": %u, \"picture_lines\": ",
            job->request.width);
    if (lines[0] == lines[1]) {
        fprintf(out, "%u }", lines[0]);
    } else {
        fprintf(out, "{ \"min\": %u, \"max\": %u } }", lines[lines[1] < lines[0]],
                lines[lines[1] > lines[0]]);
    }
}

/* Whole frames, and the whole sequence, from its first entry. */
static void print_check(FILE *out, const scale_job *job) {
    const ll_scaler_request *request = &job->request;
    const unsigned length = request->sequence_length;
    const bool is_doubled = request->output != LL_SCALER_ALONE && length == 0;
    const unsigned fields = length == 0 ? 2 : length % 2 == 0 ? length : 2 * length;
    if (length > 1) {
        fprintf(
            out,
            "    { \"wait\": \"status\", \"until\": { \"sequence_step\": %u }, \"channel\": %u },\n"
            "    { \"run\": { \"lines\": 1 } },\n",
            length - 1, job->channel);
    }
    fprintf(out, "    { \"wait\": %s, \"channel\": %u },\n    { \"record\": true },\n",
            length > 1 ? "\"field\"" : "\"frame\"", job->channel);
    fprintf(out, "    { \"check\": \"fields\", \"channel\": %u,%s \"expect\": [\n", job->channel,
            is_doubled ? " \"lane\": 2," : "");
    for (unsigned i = 0; i < fields; i++) {
        print_field(out, job, length != 0 ? request->sequence[i % length] : LL_CONTENT_SCALED);
        fputs(i + 1 < fields ? ",\n" : " ] }\n", out);
    }
}

/* The last write of a quick start enables the outputs, so it waits for lock. */
static void print_vector(FILE *out, const scale_job *job) {
    const ll_model_info *info = ll_model_describe(job->model);
    const char *last_space = strrchr(info->quick_start, ' ');
    const char *enable = last_space ? last_space + 1 : info->quick_start;
    fputs("{\n  \"format\": 1,\n  \"name\": \"", out);
    print_title(out, job);
    fprintf(out, "\",\n  \"chip\": \"%s\",\n  \"basis\": \"linelock scale\",\n", info->name);
    fprintf(out, "  \"input\": { \"standard\": \"%s\", \"picture\": \"bars\" },\n  \"steps\": [\n",
            ll_standard_name(job->request.standard));
    if (last_space) {
        fprintf(out, "    { \"writes\": \"%.*s\" },\n", (int)(last_space - info->quick_start),
                info->quick_start);
    }
    fprintf(out, "    { \"wait\": \"lock\", \"channel\": %u },\n", job->channel);
    fprintf(out, "    { \"writes\": \"%s\", \"note\": \"outputs on\" },\n", enable);
    print_writes(out, job);
    fputs("    { \"run\": { \"frames\": 2 } },\n", out);
    print_check(out, job);
    fputs("  ],\n  \"diagnostics\": { \"driver-error\": false }\n}\n", out);
}

bool scale_write_vector(const scale_job *job, const char *path, io_error *error) {
    io_output *output = io_output_open(path, error);
    if (!output) {
        return false;
    }
    print_vector(io_output_stream(output), job);
    return io_output_finish(output, error);
}
