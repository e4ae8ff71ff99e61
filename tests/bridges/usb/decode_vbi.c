/* decode-vbi SCANNING RATE_HZ SAMPLES START1 COUNT1 START2 COUNT2 <FRAMES
 *
 * Has libzvbi decode raw VBI frames in the format that a V4L2 driver declared. Prints the frame,
 * the line and the bytes of each teletext or caption line. */
#include <libzvbi.h>
#include <stdio.h>
#include <stdlib.h>

enum { LINES_MAX = 64, SAMPLES_MAX = 2048 };

int main(int count, char **words) {
    int numbers[7];
    if (count != 8) {
        return 2;
    }
    for (int i = 0; i < 7; i++) {
        numbers[i] = (int)strtol(words[i + 1], NULL, 10);
    }

    vbi_raw_decoder decoder;
    vbi_raw_decoder_init(&decoder);
    decoder.scanning = numbers[0];
    decoder.sampling_format = VBI_PIXFMT_YUV420;
    decoder.sampling_rate = numbers[1];
    decoder.bytes_per_line = numbers[2];
    for (int field = 0; field < 2; field++) {
        decoder.start[field] = numbers[3 + 2 * field];
        decoder.count[field] = numbers[4 + 2 * field];
    }
    decoder.synchronous = TRUE;
    const int lines = decoder.count[0] + decoder.count[1];
    const unsigned service =
        decoder.scanning == 625 ? VBI_SLICED_TELETEXT_B : VBI_SLICED_CAPTION_525;
    if (lines > LINES_MAX || decoder.bytes_per_line > SAMPLES_MAX ||
        !vbi_raw_decoder_add_services(&decoder, service, 0)) {
        return 2;
    }

    static uint8_t raw[LINES_MAX * SAMPLES_MAX];
    for (int frame = 0; fread(raw, (size_t)lines * (size_t)decoder.bytes_per_line, 1, stdin);
         frame++) {
        vbi_sliced sliced[LINES_MAX];
        const int found = vbi_raw_decode(&decoder, raw, sliced);
        for (int i = 0; i < found; i++) {
            printf("%d %u ", frame, sliced[i].line);
            for (int byte = 0; byte < (decoder.scanning == 625 ? 42 : 2); byte++) {
                printf("%02x", sliced[i].data[byte]);
            }
            putchar('\n');
        }
    }
    vbi_raw_decoder_destroy(&decoder);
    return 0;
}
