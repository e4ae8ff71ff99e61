#!/usr/bin/env bash
# sigrok reads our traces, and we read its exports.
# shellcheck source=tests/support/streams.sh
. "$LINELOCK_SOURCE/tests/support/streams.sh"
need sigrok-cli

cat >bus.json <<'END'
{ "format": 1, "name": "a \"quoted\" <name> $end", "chip": "tvp5150am1",
  "steps": [ { "write": "03", "data": "0D" }, { "write": "09", "data": "90 70" },
             { "read": "80", "count": 2 }, { "run": { "lines": 4 } } ] }
END
linelock run -q bus.json -o bus.vcd -o bus.656
sigrok-cli -I vcd -i bus.vcd -P i2c:scl=SCL:sda=SDA \
    -A i2c=address-write:address-read:data-write:data-read:stop:nack >decoded
expect_equal "$(sed -E '/: (Read|Write)$/d; s/.*: //' decoded | tr '\n' ' ')" \
    "5C 03 0D Stop 5C 09 90 70 Stop 5C 80 5C 51 50 NACK Stop "

# The port floats until the first write.
expect_equal "$(awk '$5 == "YOUT[0]" { code = $4 } /^[01z]/ && substr($0, 2) == code { print substr($0, 1, 1); exit }' bus.vcd)" z

# The pins, sampled at 200 MHz and exported, are the stream again.
sigrok-cli -I vcd:downsample=5 -i bus.vcd -O csv:label=channel >pins.csv
expect_status 0 linelock diff pins.csv bus.656

# A capture on the decoder's clock, in each of sigrok's styles.
linelock run -q --lines 30 -o a.656
for style in csv csv:time=true csv:header=false:label=off csv:header=false:time=true 'csv:label=channel:value=;'; do
    sigrok-cli -I binary:numchannels=8:samplerate=27000000 -i a.656 -O "$style" >a.csv
    expect_status 0 linelock inspect a.csv -o again.656
    cmp a.656 again.656
done
