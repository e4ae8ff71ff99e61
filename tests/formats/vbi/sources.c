/* `vbi` entries, --vbi flags, files, and sliced data in words. */
#include "frontend/base/memory.h"
#include "frontend/formats/vbi/source.h"
#include "frontend/formats/vbi/time_code.h"
#include "frontend/formats/vbi/words.h"
#include "frontend/formats/vbi/writer.h"
#include "tests/support/test.h"

#include <string.h>

/* The text of a flag, or JSON with ' for ". */
static vbi_source *try_source(const char *text, ll_standard standard, io_error *error) {
    char *copy = io_copy_text(text);
    for (char *quote = copy; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    cJSON *json = copy[0] == '[' ? cJSON_Parse(copy) : vbi_entry_from_flag(copy, error);
    const cJSON *fault = NULL;
    vbi_source *source = json ? vbi_source_read(json, standard, ".", &fault, error) : NULL;
    ck_assert(!json || source || fault);
    cJSON_Delete(json);
    free(copy);
    return source;
}

static vbi_source *open_source(const char *text, ll_standard standard) {
    io_error error = {""};
    vbi_source *source = try_source(text, standard, &error);
    ck_assert_msg(source, "%s: %s", text, error.message);
    return source;
}

static ll_vbi_line sent(vbi_source *source, uint64_t frame, unsigned line) {
    ll_signal signal = {sizeof signal};
    vbi_source_attach(source, &signal);
    ll_vbi_line data = {sizeof data};
    return signal.vbi(signal.vbi_user, frame, line, &data) ? data : (ll_vbi_line){sizeof data};
}

static void write_text(const char *path, const char *text) {
    test_write_file(path, text, strlen(text));
}

TEST(entries_say_what_they_were_given) {
    static const struct {
        const char *entry;
        ll_standard standard;
        unsigned frame, line;
        const char *words;
    } cases[] = {
        {"cc=94 2C", LL_NTSC, 0, 21, "erase displayed memory"},
        {"cc=0x14,0x2c", LL_PAL, 9, 22, "erase displayed memory (wrong parity)"},
        {"CC@284=Hi", LL_NTSC, 0, 284, "resume caption loading"},
        {"cc=Hi", LL_NTSC, 4, 21, "go to row 15"},
        {"cc=Hi", LL_NTSC, 6, 21, "\"Hi\""},
        {"cc=Ü", LL_NTSC, 7, 21, "\"Ü\""},
        {"cc=Hi", LL_NTSC, 30, 21, "null"},
        {"{'service':'cc','sequence':['01 85',[145,'AE'],'97 A1']}", LL_NTSC, 4, 21,
         "mid-row style"},
        {"wss=16:9", LL_PAL, 0, 23, "16:9 anamorphic"},
        {"wss=1B 09", LL_PAL, 0, 23, "16:9 letterbox, film, teletext subtitles, surround sound"},
        {"{'service':'wss','aspect':'14:9','copy':'never'}", LL_PAL, 0, 23, "14:9, copy: never"},
        {"{'service':'cgms','aspect':'16:9','copy':'once'}", LL_NTSC, 0, 283, "16:9, copy: once"},
        {"cgms=3C 00 00", LL_NTSC, 0, 20, "4:3 (wrong CRC)"},
        {"vitc=09:59:59:24", LL_PAL, 1, 332, "10:00:00:00"},
        {"vitc=00:00:59;29", LL_NTSC, 1, 14, "00:01:00;02"},
        {"vitc=00:09:59;29", LL_NTSC, 1, 14, "00:10:00;00"},
        {"vitc=23:59:59:29", LL_NTSC, 2, 277, "00:00:00:01"},
        {"{'service':'vps','label':'12-31 20:15','network':'DC1'}", LL_PAL, 0, 16,
         "network DC1, label 12-31 20:15"},
        {"teletext-b=Hello", LL_PAL, 0, 7, "page 100 \"linelock 100\""},
        {"{'service':'teletext-b','page':'8a0','text':['','\\u0011xA\\u0001 "
         "£1'],'lines':[320,'8-9']}",
         LL_PAL, 0, 320, "magazine 8 row 2 \"A  £1\""},
        {"gemstar@16=01 02", LL_NTSC, 0, 16, "01 02"},
        {"{'service':'custom','line':99,'rate':1e6,'lead_in':'55 27','data':7}", LL_PAL, 0, 99,
         "07"},
    };
    for (size_t i = 0; i < IO_COUNT(cases); i++) {
        vbi_source *source = open_source(cases[i].entry, cases[i].standard);
        const ll_vbi_line data = sent(source, cases[i].frame, cases[i].line);
        const vbi_words words = vbi_describe(&data);
        ck_assert_str_eq(words.text, cases[i].words);
        ck_assert_int_eq(sent(source, 0, 200).service, LL_SERVICE_NONE);
        vbi_source_free(source);
    }
}

TEST(bad_entries_name_their_cause) {
    static const char *const cases[][2] = {
        {"cc=94 2C 00", "cc on 625 lines takes a payload of 2 bytes, not 3"},
        {"cc@2=94 2C", "cc cannot go on line 2, which holds field sync"},
        {"wss@100=08 00", "wss cannot go on line 100, which holds picture"},
        {"cc@626=94 2C", "there is no line 626"},
        {"cc@9-7=94 2C", "run backwards"},
        {"cgms=16:9", "cgms is a 525-line service"},
        {"wws=16:9", "did you mean \"wss\""},
        {"wss=21:9", "unknown aspect \"21:9\""},
        {"cc=€", "captions have no character \"€\""},
        {"cc=1\n2\n3\n4\n5", "a caption holds 4 rows"},
        {"teletext-b=12345678901234567890123456789012345678901", "row holds 40 characters"},
        {"vitc=10:00:00:25", "counts frames 0 to 24"},
        {"vitc=10:00", "expected a time code"},
        {"vps=noon", "expected a month, day and time"},
        {"captions", "SERVICE[@LINES]=VALUE"},
        {"{'service'", "not valid JSON"},
        {"{'service':'cc','lien':21}", "did you mean \"line\""},
        {"{'service':'cc'}", "has no payload"},
        {"{'data':'00'}", "\"service\" is missing"},
        {"{'service':'cc','data':'80 80','text':'a'}", "give \"data\" or \"text\", not both"},
        {"{'service':'cc','data':'80 80','page':100}", "\"page\" means nothing in this cc entry"},
        {"{'service':'wss','text':'a'}", "wss has no \"text\"; give it \"aspect\""},
        {"{'service':'cc','sequence':['80 80','80']}", "has 1 bytes, but the first has 2"},
        {"{'service':'cc','data':'80 80','timing_error_ns':5000}", "from -4000 to 4000"},
        {"{'service':'teletext-b','text':'a','page':99}", "a page from 100"},
        {"{'service':'custom','line':9,'data':1}", "needs \"rate\""},
        {"{'service':'custom','line':9,'rate':250000,'lead_in':'55','data':1}",
         "would end 74500 ns"},
        {"[{'service':'cc','data':'80 80'},{'service':'teletext-b','text':''}]",
         "line 22, which carries cc already"},
        {"[3]", "expected an entry"},
        {"short.t42", "short.t42: truncated: packet 2 has only 8 of its 42 bytes"},
        {"empty.t42", "empty.t42: the file is empty"},
        {"none.scc", "none.scc: No such file"},
        {"wss=short.t42", "holds teletext-b, not wss"},
        {"raw@9=/dev/null", "not a regular file"},
        {"hex.scc", "hex.scc:4: expected four hex digits, such as 942c, not \"94zz\""},
        {"time.scc", "time.scc:2: expected a time code such as 00:00:01:15, not \"00:01:00\""},
        {"late.scc", "late.scc:1: the time code 00:61:00:00 is out of range"},
        {"bare.scc", "bare.scc:1: no caption bytes follow"},
        {"prose.scc", "prose.scc: no captions"},
    };
    test_write_file("short.t42", (uint8_t[50]){0}, 50);
    write_text("empty.t42", "");
    write_text("hex.scc", "Scenarist_SCC V1.0\n\n00:00:00:00\t9420\n00:00:01:00\t9420 94zz\n");
    write_text("time.scc", "Scenarist_SCC V1.0\n00:01:00\t9420\n");
    write_text("late.scc", "00:61:00:00\t9420\n");
    write_text("bare.scc", "00:00:01:00\n");
    write_text("prose.scc", "Dear reader\n");
    for (size_t i = 0; i < IO_COUNT(cases); i++) {
        io_error error = {""};
        ck_assert_msg(!try_source(cases[i][0], LL_PAL, &error), "%s", cases[i][0]);
        ck_assert_contains(error.message, cases[i][1]);
    }
}

TEST(a_t42_fills_its_lines_in_order_and_starts_again) {
    uint8_t packets[50][42];
    uint64_t state = 3;
    test_random_bytes(&state, packets, sizeof packets);
    test_write_file("Pages.T42", packets, sizeof packets);
    vbi_source *source = open_source("Pages.T42", LL_PAL);
    ck_assert_uint_eq(vbi_source_frames(source), 2);
    for (unsigned n = 0; n < 200; n++) {
        const unsigned line = 7 + n % 16 + n / 16 % 2 * 313;
        if (n % 64 < 50) {
            ck_assert_bytes_eq(sent(source, n / 32, line).data, packets[n % 64], 42);
        } else {
            ck_assert_int_eq(sent(source, n / 32, line).service, LL_SERVICE_NONE);
        }
    }
    vbi_source_free(source);
}

TEST(sampled_lines_come_with_their_format) {
    test_write_file("card.vbi", "abcdefgh", 8);
    vbi_source *source = open_source("{'service':'raw','file':'card.vbi','line':9,'samples':4,"
                                     "'rate':35468950,'start_ns':6879,'blanking':30,'white':230,"
                                     "'level_error_percent':-20}",
                                     LL_PAL);
    const ll_vbi_line data = sent(source, 3, 9);
    ck_assert_bytes_eq(data.samples.values, "efgh", 4);
    ck_assert(data.samples.rate_hz == 35468950 && data.samples.start_ns == 6879);
    ck_assert(data.samples.blanking == 30 && data.samples.white == 230);
    ck_assert_int_eq(data.level_error_percent, -20);
    vbi_source_free(source);
}

/* What comes of sending a file once and writing it again. */
static void expect_labels(const char *entry, const char *file, bool as_file, const char *rows) {
    write_text("in.scc", file);
    vbi_source *source = open_source(entry, LL_NTSC);
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    vbi_writer writer = vbi_writer_start(VBI_FILE_SCC, stream);
    writer.time_base = vbi_source_time_base(as_file ? source : NULL);
    const uint64_t frames = vbi_source_frames(source);
    for (uint64_t frame = 0; frame < frames; frame++) {
        const ll_vbi_line data = sent(source, frame, 21);
        vbi_writer_add(&writer, &data, frame, 21, 525);
        vbi_writer_add(&writer, &data, frame, 284, 525);
        ck_assert_bytes_eq(sent(source, frame + frames, 21).data, data.data, 2);
    }
    vbi_writer_finish(&writer);
    fclose(stream);
    ck_assert_contains(text, "Scenarist_SCC V1.0\n\n");
    ck_assert_str_eq(text + strlen("Scenarist_SCC V1.0\n\n"), rows);
    free(text);
    vbi_source_free(source);
}

/* The same, with time codes that count the signal's frames. */
static void expect_scc(const char *entry, const char *file, const char *rows) {
    expect_labels(entry, file, false, rows);
}

TEST(an_scc_can_get_its_own_time_codes_back) {
    const char *late = "10:02:53:14\t9420\n\n10:03:05:14\t942f 942f\n";
    const char *dropping = "01:00:59;28\t9420\n\n01:01:00;10\t942f\n";
    expect_labels("in.scc", late, true, late);
    expect_labels("in.scc", dropping, true, dropping);
    expect_labels("{'file':'in.scc','start':'10:03:00:00'}", late, true,
                  "10:03:05:14\t942f 942f\n");
}

TEST(an_scc_keeps_its_timing) {
    const char *clean = "00:00:00:10\t9420 8080 c8e9\n\n00:00:02:00\t942f\n";
    expect_scc("in.scc", clean, clean);
    expect_scc("in.scc",
               "\xEF\xBB\xBFMy film: part 2\r\nscenarist_scc v1.0\r\n\r\n 01:00:00:10   9420 8080  "
               "C8E9 \r\n01:00:02;00;942F",
               clean);
    expect_scc("in.scc", "01:00:00:10 9420 8080 c8e9\n01:00:02:00 942f", clean);
    const char *late = "10:02:53:14 9420\n10:02:55:14 942f 942f\n10:02:55:15 942c";
    expect_scc("in.scc", late, "00:00:01:00\t9420\n\n00:00:03:00\t942f 942f 942c\n");
    expect_scc("{'file':'in.scc','timed':false}", late, "00:00:00:00\t9420 942f 942f 942c\n");
    expect_scc("{'file':'in.scc','start':'10:02:55:00'}", late, "00:00:00:14\t942f 942f 942c\n");
    expect_scc("in.scc", "00:00:59;28 9420\n00:01:00;10 942f",
               "00:00:59:28\t9420\n\n00:01:00:08\t942f\n");
}

TEST(drop_frame_counting_has_the_standard_length) {
    ck_assert_uint_eq(vbi_time_code_frames(&(ll_time_code){1, .drop_frame = true}, 525), 107892);
    for (uint64_t frame = 0; frame < 40000; frame++) {
        const ll_time_code code = vbi_time_code_at(frame, 525, true);
        if (vbi_time_code_frames(&code, 525) != frame) {
            ck_abort_msg("frame %u", (unsigned)frame);
        }
    }
}

TEST(a_digest_tells_what_came) {
    vbi_source *source = open_source("[{'service':'cc','text':['Ça va?\\nOui.','♪♪'],'line':23},"
                                     "{'service':'vitc','time_code':'10:00:00:00','line':6},"
                                     "{'service':'teletext-b','text':'a','page':888}]",
                                     LL_PAL);
    vbi_digest *digest = vbi_digest_new();
    for (uint64_t frame = 0; frame < 100; frame++) {
        for (unsigned line = 1; line <= 625; line++) {
            const ll_vbi_line data = sent(source, frame, line);
            if (data.service != LL_SERVICE_NONE) {
                vbi_digest_add(digest, &data, line, line == 7);
            }
        }
    }
    char *text = vbi_digest_text(digest, " ");
    ck_assert_str_eq(text,
                     " teletext-b: 3200 packets on lines 7-22, 320-335, 100 with errors: page 888\n"
                     " cc: 100 packets on line 23: \"Ça va? Oui. ♪♪\"\n"
                     " vitc: 100 packets on line 6: 10:00:00:00 ... 10:00:03:24\n");
    cJSON *json = vbi_digest_json(digest);
    char *printed = cJSON_PrintUnformatted(cJSON_GetArrayItem(json, 1));
    ck_assert_str_eq(printed, "{\"service\":\"cc\",\"packets\":100,\"errors\":0,\"lines\":[23],"
                              "\"text\":\"\\\"Ça va? Oui. ♪♪\\\"\"}");
    free(printed);
    free(text);
    cJSON_Delete(json);
    vbi_digest_free(digest);
    vbi_source_free(source);
}
