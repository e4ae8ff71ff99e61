#include "frontend/formats/capture/recognise.h"

#include "frontend/base/memory.h"
#include "frontend/base/words.h"
#include "frontend/formats/capture/evidence.h"

#include <string.h>

/* ---- Files of other kinds ---- */

#define MAGIC(bytes) bytes, sizeof(bytes) - 1
#define HAS_NO_CODES \
    ", which has no timing codes; record a .656 file, or check it with `diff --stamp`"

typedef struct foreign_kind {
    const char *magic;
    size_t length;
    const char *advice;
    size_t offset;
} foreign_kind;

static const foreign_kind by_magic[] = {
    {MAGIC("\x1F\x8B\x08"), "compressed with gzip; pipe it in through zcat"},
    {MAGIC("BZh9"), "compressed with bzip2; pipe it in through bzcat"},
    {MAGIC("\xFD"
           "7zXZ"),
     "compressed with xz; pipe it in through xzcat"},
    {MAGIC("\x28\xB5\x2F\xFD"), "compressed with Zstandard; pipe it in through zstdcat"},
    {MAGIC("7z\xBC\xAF"), "a 7-Zip archive; unpack it with `7z x FILE`"},
    {MAGIC("Rar!\x1A"), "a RAR archive; unpack it with `unrar x FILE`"},
    {MAGIC("ustar"), "a tar archive; unpack it with `tar xf FILE`", 257},
    {MAGIC("YUV4MPEG2"), "a Y4M film" HAS_NO_CODES},
    {MAGIC("\x89PNG"), "a picture" HAS_NO_CODES},
    {MAGIC("\xFF\xD8\xFF"), "a JPEG picture" HAS_NO_CODES},
    {MAGIC("AVI LIST"), "an AVI film" HAS_NO_CODES, 8},
    {MAGIC("\x1A\x45\xDF\xA3"), "a Matroska film" HAS_NO_CODES},
    {MAGIC("ftyp"), "an MP4 or QuickTime film" HAS_NO_CODES, 4},
    {MAGIC("WAVEfmt"),
     "a WAV file; if it is composite video, decode it with `linelock run --composite FILE -o "
     "FILE.656`",
     8},
    {MAGIC("GHDLwave"), "a GHDL waveform; simulate again with `ghdl -r UNIT --fst=FILE.fst`"},
    {MAGIC("Xilinx WAVE DATABASE"),
     "a Vivado simulator database; simulate again with `open_vcd FILE.vcd; log_vcd /*`"},
    {MAGIC("\x13\x80\0\x01"), "an LXT2 waveform; convert it with `lxt2vcd FILE > FILE.vcd`"},
    {MAGIC("VZ\0\x01"), "a VZT waveform; convert it with `vzt2vcd FILE > FILE.vcd`"},
    {MAGIC("\x93NUMPY"),
     "a NumPy array; write its bytes with `numpy.load(FILE).astype('u1').tofile('FILE.656')`"},
    {MAGIC("MATLAB 5.0"), "a MATLAB file; write its bytes with `fwrite(file, data, 'uint8')`"},
    {MAGIC("\xD0\xCF\x11\xE0"), "an office document; save the sheet as CSV"},
    {MAGIC("%PDF-"), "a PDF document, not a capture"},
    {MAGIC("\x7F"
           "ELF"),
     "a program, not a capture"},
    {MAGIC("<?xml"), "XML, but no SignalTap file; export the capture as CSV or VCD"},
};

/* These makers do not publish their formats. */
static const struct {
    const char *ending, *advice;
} by_ending[] = {
    {".wlf", "a ModelSim or Questa waveform; convert it with `wlf2vcd FILE -o FILE.vcd`"},
    {".fsdb", "a Verdi waveform; convert it with `fsdb2vcd FILE -o FILE.vcd`"},
    {".vpd", "a VCS waveform; convert it with `vpd2vcd FILE FILE.vcd`"},
    {".trn", "a SimVision waveform; convert it with `simvisdbutil FILE -vcd -output FILE.vcd`"},
    {".logicdata", "a Saleae Logic 1 session; in Logic, export its data as CSV or VCD"},
    {".kvdat", "a Kingst VIS session; in that program, export its data as CSV"},
    {".tbc", "composite video; decode it with `linelock run --composite FILE -o FILE.656`"},
    {".mif", "a memory file for Quartus; write the bytes as plain hex words"},
};

static bool is_intel_hex(const char *head) {
    enum { SHORTEST_RECORD_DIGITS = 10 };
    return *head == ':' && strspn(head + 1, "0123456789ABCDEFabcdef") >= SHORTEST_RECORD_DIGITS;
}

static const char *foreign_advice(const byte_source *source) {
    size_t count = 0;
    const char *head = (const char *)byte_source_head(source, &count);
    for (const foreign_kind *kind = by_magic; kind < by_magic + IO_COUNT(by_magic); kind++) {
        if (byte_source_zeros(source) == 0 && count >= kind->offset + kind->length &&
            memcmp(head + kind->offset, kind->magic, kind->length) == 0) {
            return kind->advice;
        }
    }
    for (size_t i = 0; i < IO_COUNT(by_ending); i++) {
        if (io_ends_with(byte_source_name(source), by_ending[i].ending)) {
            return by_ending[i].advice;
        }
    }
    if (!byte_source_is_text(source)) {
        return NULL;
    }
    if (is_intel_hex(head)) {
        return "Intel HEX; convert it with `objcopy -I ihex -O binary FILE FILE.656`";
    }
    return *head == '{' && head[1 + strspn(head + 1, " \t\r\n")] == '"'
               ? "JSON; if it is a vector, record its stream with `linelock run FILE -o FILE.656`"
               : NULL;
}

bool capture_refuse_foreign(const byte_source *source, io_error *error) {
    const char *advice = foreign_advice(source);
    return !advice || io_fail(error, "%s: this is %s", byte_source_name(source), advice);
}

/* ---- Words ---- */

enum { BLANKS_MIN = 32, BLOCK_BYTES = 1 << 16, SURVEY_BLOCKS = 72 /* two frames at 54 MHz */ };

static bool has_plain_codes(const uint8_t *bytes, size_t count) {
    unsigned codes = 0;
    for (size_t i = 0; i + CODE_BYTES <= count && codes < 2; i++) {
        codes += bytes[i] == 0xFF && bytes[i + 1] == 0 && bytes[i + 2] == 0 &&
                 is_timing_code(bytes[i + 3]);
    }
    return codes == 2;
}

/* Eight bits of each word. */
static port_evidence weigh(const uint8_t *bytes, size_t count, size_t size, bool big_endian,
                           unsigned shift) {
    port_evidence found = {0};
    for (size_t at = 0; at + size <= count; at += size) {
        uint32_t word = 0;
        for (size_t i = 0; i < size; i++) {
            word = word << 8 | bytes[at + (big_endian ? i : size - 1 - i)];
        }
        port_evidence_add(&found, (uint8_t)(word >> shift));
    }
    return found;
}

static bool is_video(port_evidence found) {
    return found.blanks >= BLANKS_MIN && found.alternations >= BLANKS_MIN &&
           (found.codes > 0 || 32 * found.alternations > found.changes);
}

/* If more than one byte of a word has video, the bytes are repeated or two streams take turns. */
static unsigned count_lanes(const uint8_t *bytes, size_t count, size_t size) {
    unsigned lanes = 0;
    for (unsigned lane = 0; lane < size; lane++) {
        const port_evidence found = weigh(bytes, count, size, false, 8 * lane);
        lanes += found.alternations >= BLANKS_MIN || found.codes >= 2;
    }
    return lanes;
}

/* Of two byte orders that both fit, the one that has the sample at the bottom of the word. */
static capture_format find_words(const uint8_t *bytes, size_t count, size_t size) {
    const capture_format first = size == 2 ? CAPTURE_16_LE : CAPTURE_32_LE;
    capture_format format = CAPTURE_RAW;
    uint64_t best = 0;
    for (unsigned shift = 0; shift + 8 <= 8 * size; shift++) {
        for (unsigned big_endian = 0; big_endian < 2; big_endian++) {
            const port_evidence found = weigh(bytes, count, size, big_endian, shift);
            if (is_video(found) && found.codes + 1 > best) {
                best = found.codes + 1;
                format = (capture_format)(first + big_endian);
            }
        }
    }
    return count_lanes(bytes, count, size) < 2 ? format : CAPTURE_RAW;
}

/* The scaled stream of a 54 MHz capture may be all zeros for a field. */
static bool look_for_second_lane(byte_source *source, capture_format *format, io_error *error) {
    uint8_t *block = io_alloc(BLOCK_BYTES, 1);
    const uint64_t blocks = byte_source_zeros(source) / BLOCK_BYTES + SURVEY_BLOCKS;
    bool is_ok = byte_source_rewind(source, false, error);
    size_t count = BLOCK_BYTES;
    for (uint64_t i = 0; is_ok && i < blocks && count == BLOCK_BYTES && *format != CAPTURE_RAW;
         i++) {
        is_ok = byte_source_read(source, block, BLOCK_BYTES, &count, error);
        *format = count_lanes(block, count, 2) < 2 ? *format : CAPTURE_RAW;
    }
    free(block);
    return is_ok;
}

/* The head may end just after the video has begun, so it looks one block further. */
static bool read_start(byte_source *source, uint8_t *bytes, size_t *count, io_error *error) {
    bool is_ok = byte_source_rewind(source, false, error);
    for (uint64_t left = byte_source_zeros(source); is_ok && left > 0; left -= BLOCK_BYTES) {
        is_ok = byte_source_read(source, bytes, BLOCK_BYTES, count, error);
    }
    return is_ok && byte_source_read(source, bytes, (size_t)2 * BLOCK_BYTES, count, error);
}

bool capture_recognise_words(byte_source *source, capture_format *format, io_error *error) {
    size_t count = 0;
    const uint8_t *head = byte_source_head(source, &count);
    *format = CAPTURE_RAW;
    if (has_plain_codes(head, count)) {
        return true;
    }
    uint8_t *bytes = io_alloc(2, BLOCK_BYTES);
    const bool is_ok = read_start(source, bytes, &count, error);
    if (is_ok && !has_plain_codes(bytes, count)) {
        *format = find_words(bytes, count, 2);
        *format = *format == CAPTURE_RAW ? find_words(bytes, count, 4) : *format;
    }
    free(bytes);
    const bool is_narrow = *format == CAPTURE_16_LE || *format == CAPTURE_16_BE;
    return is_ok && (!is_narrow || look_for_second_lane(source, format, error));
}
