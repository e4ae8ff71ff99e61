/* The same bytes as an .scc file, as a --vbi flag or entry, as the .t42, .scc or other file that
 * such an entry names, and as a payload to put into words. */
#include "frontend/formats/vbi/captions.h"
#include "frontend/formats/vbi/source.h"
#include "frontend/formats/vbi/words.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void read_scc(const uint8_t *data, size_t size) {
    io_text *text = io_text_from_memory("input", data, size);
    vbi_captions captions = {0};
    io_error error;
    if (vbi_scc_read(text, &(vbi_scc_timing){size % 2 == 0 ? 525 : 625}, &captions, &error)) {
        for (size_t i = 0; i < captions.cues.count; i++) {
            uint8_t pair[2];
            vbi_captions_at(&captions, captions.cues.items[i].frame, pair);
            fuzz_require(memcmp(pair, captions.cues.items[i].pair, 2) == 0);
        }
    }
    free(captions.cues.items);
    io_text_close(text);
}

static void send_entry(const cJSON *entry, ll_standard standard, vbi_digest *digest) {
    const cJSON *fault = NULL;
    io_error error;
    vbi_source *source = vbi_source_read(entry, standard, ".", &fault, &error);
    if (!source) {
        fuzz_require(fault);
        return;
    }
    ll_signal signal = {sizeof signal};
    vbi_source_attach(source, &signal);
    const unsigned lines = ll_standard_lines(standard);
    for (unsigned line = 1; line <= lines; line++) {
        ll_vbi_line data = {sizeof data};
        if (signal.vbi(signal.vbi_user, vbi_source_frames(source) - 1, line, &data)) {
            fuzz_require(ll_vbi_check(&data, lines, line, NULL, 0));
            vbi_digest_add(digest, &data, line, false);
        }
    }
    vbi_source_free(source);
}

/* The entry ends at a zero byte, and the file is what follows. */
static void write_files(const char *entry, const uint8_t *data, size_t size) {
    static const char *const names[] = {"a.t42", "a.scc", "a.bin"};
    const size_t start = strlen(entry) < size ? strlen(entry) + 1 : size;
    for (size_t i = 0; i < IO_COUNT(names); i++) {
        if (strstr(entry, names[i])) {
            fuzz_write_file(names[i], data + start, size - start);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    read_scc(data, size);

    vbi_digest *digest = vbi_digest_new();
    char *text = io_copy(data, size);
    cJSON *entry =
        fuzz_may_name_a_path(data, size) ? NULL : vbi_entry_from_flag(text, &(io_error){""});
    if (entry) {
        write_files(text, data, size);
        send_entry(entry, LL_PAL, digest);
        send_entry(entry, LL_NTSC, digest);
    }
    cJSON_Delete(entry);
    free(text);

    for (size_t used = 0; used + 1 < size;) {
        ll_vbi_line line = {sizeof line, (ll_service)(data[used++] % 16)};
        line.count = ll_service_bytes(line.service, size % 2 == 0 ? 525 : 625);
        line.count = line.count < size - used ? line.count : size - used;
        memcpy(line.data, data + used, line.count);
        used += line.count;
        vbi_digest_add(digest, &line, (unsigned)size, false);
    }
    free(vbi_digest_text(digest, ""));
    vbi_digest_free(digest);
    return 0;
}
