#!/usr/bin/env bash
# Under Wine, the static library and the DLL in the prefix named give the native build's pins, events
# and snapshots. `./dev test-windows` runs this.
. "$LINELOCK_SOURCE/tests/support/test.sh"
need x86_64-w64-mingw32-gcc wine
prefix=$1

# Wine gets a folder of its own, and is kept from fetching its browser and .NET.
export WINEPREFIX=$PWD/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
unset DISPLAY WAYLAND_DISPLAY

"$LINELOCK_BUILD/tests/hash-sessions" native.snapshots >native.txt
expect_text native.txt composite
for library in liblinelock.a liblinelock.dll.a; do
    x86_64-w64-mingw32-gcc -std=c11 -O1 -I"$LINELOCK_SOURCE" -I"$prefix/include" \
        "$LINELOCK_SOURCE"/tests/{portability/sessions,support/random,support/scene}.c \
        "$prefix/lib/$library" -o hash-sessions.exe
    # The DLL comes only after the static program has run without it.
    [[ $library == liblinelock.a ]] || cp "$prefix/bin/liblinelock.dll" .
    wine hash-sessions.exe windows.snapshots | tr -d '\r' >windows.txt
    diff native.txt windows.txt
    cmp native.snapshots windows.snapshots
    rm windows.snapshots
done

# The DLL exports what the shared library does, and needs only what Windows has.
x86_64-w64-mingw32-objdump -p liblinelock.dll >headers
diff <(grep -o '\] ll_.*' headers | cut -c3- | sort) \
    <(nm -D --defined-only "$LINELOCK_BUILD/liblinelock.so" | grep -o ' ll_[a-z0-9_]*' | cut -c2- | sort)
expect_equal "$(sed -n 's/.*DLL Name: //p' headers | sort | xargs)" "KERNEL32.dll msvcrt.dll"
wineserver -w
echo "Windows gives the same bits in $(wc -l <native.txt) sessions, static and as a DLL."
