#!/usr/bin/env bash
# The rules of docs/architecture.md that a search can hold. Usage: layers.sh [CHECKOUT]
set -euo pipefail
cd "${1:-$(dirname "$0")/../..}"
status=0

# forbid RULE PATTERN FOLDER...
forbid() {
    local found
    found=$(grep -rnE --include='*.[ch]' --include='*.cpp' -- "$2" "${@:3}") || return 0
    printf '%s\n%s\n' "$1:" "$found" >&2
    status=1
}

include='^ *# *include *["<]'
read -ra layers < <(sed -n 's/^set(layers \(.*\))$/\1/p' frontend/CMakeLists.txt)
for ((i = 0; i < ${#layers[@]} - 1; i++)); do
    above=$(IFS='|' && echo "${layers[*]:i+1}")
    forbid "${layers[i]}/ includes a layer above it" "${include}frontend/($above)/" "frontend/${layers[i]}"
done
forbid "an include goes round the layers" "$include\.\./" emu models frontend
forbid "the front end includes a private header of the library" "$include(emu|models|tests)/" frontend
forbid "the library includes the front end" "$include(frontend|tests)/" emu models
forbid "emu/ includes a chip" "${include}models/" emu
forbid "the rig's layers end the process or catch a signal" '\b(_?exit|atexit|sigaction|signal)\([^)]' \
    frontend/{base,platform,video,formats,engine}
# clang-tidy holds the braces, but has no check of this for C.
forbid "test a pointer as it is, with or without \"!\"" '[!=]= *NULL\b|\bNULL *[!=]=' \
    emu models frontend tests
exit $status
