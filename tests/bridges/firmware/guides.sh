#!/usr/bin/env bash
# The commands of the kits' guides, from an installed copy.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need cc c++ pkg-config ffmpeg
install_copy

mkdir kits port sweep
cd kits
run_page firmware.md
cmp out.y4m again.y4m
expect_equal "$(grep -c "ten frames" printed)" 4
for example in stm32:PB5 esp-idf:4,intreq=5 pico:6; do
    LINELOCK_FLAGS="--pin resetb=${example#*:} --strict -o first.656 --save-vector run.json" \
        expect_status 0 "./${example%:*}"
    expect_status 0 linelock run run.json -o again.656
    cmp first.656 again.656
done
LINELOCK_FLAGS="--chip adv7180" expect_status 1 ./pico
expect_text stdout "does not answer"

# The field is the one that ffmpeg takes from the rig's own pictures.
cd ../port
run_page camera-port.md
LINELOCK_FLAGS="-p ramp" expect_status 0 ./capture
linelock run -p ramp --frames 1 -o frame.y4m -q
ffmpeg -loglevel error -i frame.y4m -vf field=top -f rawvideo -pix_fmt uyvy422 top.uyvy
cmp -i 1440 field.uyvy top.uyvy

cd ../sweep
run_page sweep.md
expect_text printed "as the sweep said"
