#!/usr/bin/env bash
# shellcheck disable=SC2016 # the samples have dollars and backquotes of their own
# Source code, ROMs, lists and exports: each is read rightly, or asks.
. "$LINELOCK_SOURCE/tests/support/test.sh"

# reads WRITES TEXT [FLAG...]
reads() {
    printf '%b\n' "$2" >log.txt
    expect_status 0 linelock replay log.txt "${@:3}"
    expect_equal "$(grep -oP ' write \K\w\w=\w\w' stdout | xargs)" "$1"
}

# asks MESSAGE TEXT [FLAG...]
asks() {
    printf '%b\n' "$2" >log.txt
    expect_refusal "$1" linelock replay log.txt "${@:3}"
}

# ---- The preprocessor ----
sync='u8 t[][2] = {{3, 13},\n#if MODE == 2\n{13, 0x47},\n#else\n{13, 0x40},\n#endif\n#if 0\n{0, 8},\n#endif\n};'
asks "log.txt:2: the writes depend on MODE" "$sync"
reads "03=0D 0D=47" "$sync" -D MODE=2
reads "03=0D 0D=40" "$sync" -U MODE
reads "03=0D 0D=47" "#define MODE 2\n$sync"
asks "depend on A" 'put(3, 9);\n#if defined(A) && defined(B)\nput(9, 1);\n#endif'
reads "03=09" '#ifdef DEBUG\nprintf("on");\n#endif\n#if V >= KERNEL_VERSION(3, 0)\n#endif\nput(3, 9);'
reads "09=12" '#define ROW(r, v) {REG_##r, v},\n#define REG_Y 9\nROW(Y, 0x12)'
mkdir include
echo '#define MISC 3' >include/regs.h
reads "03=09" '#include "regs.h"\nput(MISC, 9);'
asks "absent.h was not found" '#include "absent.h"\nput(MISC, 9);'

# ---- Tables ----
reads "03=0D 0D=47" 'struct r t[] = {{.val = 13, .reg = 3}, {.value = 0x47, .addr = 13}};'
reads "03=0D" 'struct r { u8 value; u8 reg; };\nstruct r t[] = {{13, 3}};'
reads "03=0D" 'struct row t[] = {\n{{3}, {13}},\n};'
reads "03=0D 09=01" 'struct r t[] = {{TOK_WRITE, 3, 13}, {TOK_SKIP, 10, 1}, {TOK_DELAY, 0, 5}, {TOK_WRITE, 9, 1}, {TOK_TERM, 0, 0}};'
reads "03=0D" '{0xB8, 3, 13},\n{0xB8, 0xFF, 0xFF},'
asks "--mark delay" '{3, 13},\n{0xFF, 150},\n{0xFF, 0xFF},'
reads "03=0D 09=01" '{3, 13},\n{0xFF, 150},\n{9, 1},' --mark delay
grep -q '^ *150\.[0-9]* ms .*write 09=01' stdout || fail "the delay is missing"
asks "--mark" '{0, 2},\n{3, 9},\n{0, 0},'
reads "03=09" '{3, 9},\n{0xFF, 0xFF},\n{9, 1},'
expect_text stdout "Skipped 1 line"
asks "--array burst" 'u8 patch[] = {0x7E, 0x11, 2, 1, 3, 0, 0x28, 2};'
reads "09=01 0A=02 0B=03" 'u8 levels[] = {9, 1, 2, 3};' --array burst
reads "03=09" '{3, 8, 8},' --columns reg,mask,value
reads "03=0D" 'void f(void) {\n puts("i2c_write: i2cset timed out");\n}\nu8 t[][2] = {{3, 13}};'

# ---- Calls ----
asks "--columns" 'dec_put(3, 13, 0xB8);'
reads "03=0D" 'dec_put(3, 13, 0xB8);' --columns reg,value,device
reads "03=0D" 'int dec_put(u8 value, u8 reg, u8 slave);\ndec_put(13, 3, 0xB8);'
reads "03=0D" 'void wr(u8 val, u8 reg) { shift_out(reg); shift_out(val); }\nvoid go(void) { wr(13, 3); }'
asks "--columns" 'change_register_bit(3, 8, 1);'
reads "03=09" 'change_register_bit(3, 8, 1);' --columns reg,mask,on
reads "03=0D" 'bus_write(0x54, 2, 1);\nbus_write(0xBA, 3, 13);' --save-vector two.json
expect_text stdout "left out 1 to other devices"
expect_text two.json '"5D"'
asks "choose with --address" 'bus_write(0x5C, 3, 9);\nbus_write(0x5D, 3, 13);'
reads "03=0D" 'bus_write(0x5C, 3, 9);\nbus_write(0x5D, 3, 13);' --address 5D
reads "03=0D 09=8F 0A=80" 'write_reg(3, 0x0f & ~2);\nwrite_reg(9, 0x90 - 1);\nwrite_reg(10, 2 * 0x40);'
reads "03=09" 'v = read_reg(3);\nwrite_reg(3, v | 8);'
reads "03=0D" 'Wire.beginTransmission(0x5C);\nWire.write(3);\nSerial.write(7);\nWire.write(13);\nWire.endTransmission();'
asks "nothing in it is sent to" 'Wire.beginTransmission(0xB8);\nWire.write(3);\nWire.write(13);\nWire.endTransmission();'
reads "03=0D" 'IIC_Start();\nIIC_Send_Byte(0xB8);\nIIC_Wait_Ack();\nIIC_Send_Byte(3);\nIIC_Send_Byte(13);\nIIC_Stop();'
reads "03=09" 'bus.write_byte_data(0x5c, 3, 9)\ntime.sleep(0.1)'
reads "03=09" 'HAL_GPIO_WritePin(PORT, 4, 1);\nlcd_write_reg(1, 2);\nput(3, 9);' --skipped
expect_text stderr "log.txt:2: lcd_write_reg()"

# ---- Whole files ----
whole='static u8 pal[][2] = {{0x28, 4}}, ntsc[][2] = {{0x28, 2}};
void choose(int is_pal) {\n if (is_pal) put(pal[0][0], pal[0][1]); else put(ntsc[0][0], ntsc[0][1]);\n}
int start(void) {\n if (get_reg(0x80) != 0x51) return -1;\n while (!(get_reg(0x88) & 6)) ;\n put(3, 9);\n return 0;\n}
void retry(void) {\n for (int i = 0; i < 3; i++)\n if (put(3, 9)) break;\n}'
asks "choose with --play" "$whole"
expect_text stderr "start "
reads "03=09" "$whole" --play start
expect_text stderr "log.txt:6: a check"
reads "28=04 28=02" "$whole" --play 'choose(1)' --play ntsc
asks 'the parameter "is_pal"' "$whole" --play choose
asks "firmware kit" "$whole" --play retry
expect_status 0 linelock replay log.txt --list --json
expect_text stdout '{"name":"start","kind":"function","line":5,"writes":1,"played":false}'
asks "outside the array" 'u8 t[][3] = {{3, 9}};\nvoid f(void) { for (int i = 0; i < sizeof t / 1; i++) put(t[i][0], t[i][1]); }' --play f
asks "need running" 'void f(void) { for (;;) put(3, 9); }'

# ---- ROMs and lists ----
reads "03=0D 0D=47" "case (step)\n 1: word = 16'h0D47;\n 0: word = {8'h03, 8'd13};\n default: word = 16'h0000;\nendcase"
reads "03=0D 0D=47" 'constant rom : words := (\n x"030D", -- outputs\n x"0D" & x"47", x"FFFF");'
reads "03=0D" 'when 0 => data <= x"B8030D";\nwhen 1 => data <= x"340102";\nwhen others => data <= x"FFFFFF";'
reads "03=09" "parameter SIZE = 2, VIDEO = 1;\nif (i < SIZE) if (i < VIDEO) out <= {8'h34, d}; else out <= {8'hB8, d};
case (i)\n 0: d <= 16'h0901;\n VIDEO+0: d <= 16'h0309;\n VIDEO+1: d <= 16'h0A01;\nendcase"
expect_text stderr "past the last"
asks "give -D pal" "case (i)\n0: d = 16'h0309;\n\`ifdef PAL\n1: d = 16'h2804;\n\`endif\nendcase"
asks "not a constant" "case (i)\n0: d = 16'h0309;\n1: d = pal ? 16'h2804 : 16'h2802;\nendcase"
reads "03=09 0D=47" '// outputs\n0309\n0D47'
reads "03=0D 0D=47" '03,0D\n0D,47'
reads "03=0D" 'Value;Register;Remark\n0D;03;outputs on'
reads "03=0D" 'B8 03 0D ; outputs on\n54 02 01 ; the encoder'
asks "--radix" '13,64'
reads "0D=40" '13,64' --radix decimal

# ---- Scripts, exports and kernel logs ----
asks "choose with --bus" 'i2cset -y 1 0x5c 3 13\ni2cset -y 2 0x5c 3 0'
reads "03=0D" 'i2cset -y 1 0x5c 3 13\ni2cset -y 2 0x5c 3 0' --bus 1
reads "03=0D" 'i2cset -y 1 0x5c 3 13\ni2cste -y 1 0x5c 13 0x40'
expect_text stderr 'log.txt:2: "i2cste'
reads "03=0D 09=01" 'i2cset -y 1 0x5c 3 13 || exit 1\ni2cset -y 1 0x5c 9 1\nexit 0\ni2cset -y 1 0x5c 13 0x40'
reads "03=0D" 'I2C="i2cset -y 1 0x5c"\n$I2C 3 13'
export_header='Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK'
reads "03=0D 09=01" "$export_header\n0.1,0,0xB8,0x03,Write,ACK\n0.1001,0,0xB8,0x0D,Write,ACK\n0.2,1,0xB8,0x09,Write,ACK\n0.2001,1,0xB8,0x01,Write,ACK"
asks "the same packet ID" "$export_header\n0.1,0,0x5C,0x03,Write,ACK\n0.1001,0,0x5C,0x0D,Write,ACK\n0.2,0,0x5C,0x09,Write,ACK"
reads "03=09" 'name,type,start_time,duration,"ack","address","read","data"\n"I2C","start",0.001,2e-08,,,,
"I2C","address",0.00101,8e-05,true,0x5C,false,\n"I2C","data",0.0011,8e-05,true,,,0x03\n"I2C","data",0.0012,8e-05,true,,,0x09'
reads "03=0D" '[ 7.10] tvp5150 1-005c: tvp5150: read 0x80 = 0x51\n[ 7.2] usb 1-1: new device\n[ 7.3] tvp5150 1-005c: tvp5150: writing 0x03 0x0d'
expect_text stdout "Of 1 answers in the log, 0 differ"

# ---- SCL and SDA, among other wires and without names ----
{
    echo "D0,D1,D2"
    echo 0,1,1 && echo 0,0,1
    for byte in 0xB8 0x03 0x0D; do
        for bit in 8 7 6 5 4 3 2 1 0; do
            level=$((byte << 1 >> bit & 1))
            echo "0,$level,0" && echo "1,$level,1" && echo "0,$level,0"
        done
    done
    echo 0,0,0 && echo 0,0,1 && echo 0,1,1
} >wires.csv
expect_status 0 linelock replay wires.csv --scl D2 --sda D1
expect_text stdout "write 03=0D"
cut -d, -f2,3 wires.csv >two.csv
expect_status 0 linelock replay two.csv
expect_text stdout "SCL is D2, and SDA is D1"
expect_refusal "--scl and --sda" linelock replay wires.csv --scl D1 --sda D2
