# shellcheck shell=bash
# Each log in logs/ writes 09=90 and 03=09 in its own way.
# shellcheck source=tests/support/test.sh
. "$LINELOCK_SOURCE/tests/support/test.sh"
logs=$LINELOCK_SOURCE/tests/engine/replay/logs

for kind in sigrok trace script table dump rom list saleae dmesg; do
    expect_status 0 linelock replay "$logs/$kind.txt" --save-vector "$kind.json"
    expect_text stdout "write 09=90  Brightness: BRIGHTNESS 144"
    expect_text stdout "write 03=09  Miscellaneous controls: YOUT_ENABLE driven"
    expect_text stdout "from a $kind"
    expect_no_text stdout "0D=40"
    expect_no_text stderr "driver-error"
    expect_equal "$(grep -c "write 09=" stdout)" 1
    cp stdout "$kind.out"
    expect_status 0 linelock test "$kind.json"

    # As Windows saves it, in capitals.
    { printf '\xFF\xFE'; tr '[:lower:]' '[:upper:]' <"$logs/$kind.txt" | sed 's/$/\r/' | iconv -t UTF-16LE; } >saved.txt
    expect_status 0 linelock replay saved.txt
    cmp stdout "$kind.out"
done
expect_text sigrok.out "left out 1 to other devices"
expect_text sigrok.json '"5D"'
expect_text trace.out "Of 2 answers in the log, 0 differ"
expect_text script.out "write B3=12"
grep -q '^ *599\.[0-9]* ms .*write 03=09' trace.out || fail "the trace's times are not kept"

# A chip that saw NTSC answers otherwise, and the saved vector keeps the log's answer.
expect_status 1 linelock replay "$logs/trace.txt" --standard ntsc --save-vector differs.json
expect_text stdout "trace.txt:11: 8Ch"
expect_text stdout "log    83  Status 5: STANDARD_IN_USE PAL"
expect_text stdout "model  81  Status 5: STANDARD_IN_USE NTSC"
expect_status 1 linelock test differs.json
expect_status 1 linelock replay "$logs/trace.txt" --standard ntsc --json
expect_text stdout '{"log_line":11,"id":"read","subaddress":140,"log":131,"model":129}'
expect_no_text stdout "Replayed"

printf 'i2c-1: Address write: B8\ni2c-1: NACK\n' >log.txt
expect_status 1 linelock replay log.txt
expect_text stdout "the real chip did not"

printf 'void start(void) {\n  tvp_write(client, 0x0D, 0x40);\n  msleep(5);\n}\n' >log.txt
expect_status 0 linelock replay log.txt
expect_text stdout "write 0D=40"
echo 'uint8_t init[] = { 0x03, 0x0d, 0x80, 0 };' >log.txt
expect_status 1 linelock replay log.txt --strict
expect_text stderr "read-only-register"

# As drivers, terminals and busy kernels have it.
replay() {
    printf '%b\n' "$2" >log.txt
    expect_status "$1" linelock replay log.txt "${@:3}"
}
replay 0 '#define A \\\n 1\nu8 a[][2] =\n{ {\n 3, A |\n (u8)4 + 4\n | 4,\n}, {0xff, 0xff} };\nu8 b[] = {9, 0x90};' --play a --play b
expect_text stdout "write 03=0D"
expect_text stdout "Replayed 2 transfers"
replay 0 'enum { SOURCE, ANALOG, MODE, MISC };\ntypedef enum\n{\n HUGE = ~0,\n BRIGHT = MISC + 6, COLOUR,\n HUE\n} reg;
static const uint8_t ON = (1 << 3) | 1;\nenum reg last;\nu8 t[] = {MISC, ON, HUE, ANALOG};'
expect_text stdout "write 03=09"
expect_text stdout "write 0B=01"
expect_text stdout "Replayed 2 transfers"
replay 0 'memset(p, 0, 2);\nret = regmap_update_bits(map, 3,\n 0x0c, 0xf8);\nregmap_set_bits(map, 9, 1);\niic_send(0xb8, 10, 7);'
expect_text stdout "write 03=09"
expect_text stdout "write 09=81"
expect_text stdout "write 0A=07"
expect_text stdout "Replayed 3 transfers"
replay 0 '/ # i2cset -y 1 0x5c 3 9\n~ # i2cset -y 1 0x5c 9 1 # i2cset -y 1 0x5c 9 2'
expect_text stdout "Replayed 2 transfers"
replay 1 '# i2cget -y 1 0x5c 0x80\nError: Read failed'
expect_text stdout "the real chip did not"
replay 1 'i2c_write: i2c-1 #0 a=05c f=0000 l=1 [80]
i2c_read: i2c-1 #1 a=05c f=0001 l=1
i2c_write: i2c-0 #0 a=048 f=0000 l=1 [00]
i2c_reply: i2c-1 #1 a=05c f=0001 l=1 [52]
i2c_result: i2c-1 n=2 ret=2'
expect_text stdout "log    52"
replay 0 'i2cdump -y -r 3-3 1 0x5c\n00: 09\ni2cdump -y -r 9-9 1 0x50\n00: 11'
expect_no_text stdout "write 09"

# A dump's field bits and latched events are of its moment; its lock bits are not.
replay 0 'i2cdump -y -r 0x88-0x89 1 0x5c\n80: 6e 10'
replay 0 'i2cdump -y -r 0x88-0x89 1 0x5c\n80: 7e 20'
replay 1 'i2cdump -y -r 0x88-0x89 1 0x5c\n80: 6c 00'

refuse() {
    printf '%b\n' "$2" >log.txt
    expect_refusal "$1" linelock replay log.txt "${@:3}"
}
refuse "no bus log" "hello"
refuse "log.txt:2: the value should be a number" '\ni2cset -y 1 0x5c 0x03 0x109'
refuse "log.txt:1: \$reg is not set" "i2cset -y 1 0x5c \$reg 0"
refuse "log.txt:1: loops" 'for r in 1 2; do i2cset -y 1 0x5c 3 0; done'
refuse "log.txt:1: a data byte is missing" 'i2ctransfer -y 1 w2@0x5c 3'
refuse "log.txt:2: this comes more than 24 hours" 'i2cset -y 1 0x5c 3 9\nsleep 1e9'
refuse "log.txt:1: this row has 3 numbers" '{0x03, 0x08, 0x08},'
refuse 'log.txt:1: "MISC" is not known' '{MISC, 9},'
refuse "log.txt:2: loops and conditions" 'wr(3, 9);\nif (pal) wr(0x28, 4);'
refuse 'log.txt:1: "value" is not known' 'HAL_I2C_Mem_Write(&bus, 0xb8, 3, 1, &value, 1, 100);'
refuse '"A" is not known' '#define A A\n{A, 9},'
refuse "log.txt:1: this row has 2 bytes" '00: 00 15'
refuse "log.txt:1: the list of bytes is cut short" 'i2c_write: i2c-1 #0 a=05c f=0000 l=2 [03-'
refuse "name the chip with --chip" 'i2cset -y 1 0x20 3 9'
refuse "needs sample numbers" 'i2c-1: Address write: 5C' --sample-rate 1e6
refuse 'read as a dump, it has no transfers' 'i2cset -y 1 0x5c 3 9' --kind dump
