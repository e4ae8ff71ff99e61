#!/bin/sh
# In the guest: changes the host's rig, and returns when that is done.
if [ $# = 0 ] || [ "$1" = --help ]; then
    cat <<'END'
Usage: rig FLAG...      as in: rig --no-signal; rig --standard ntsc; rig --fault nack-data,count=2
       rig steps JSON   run a vector's step, or a list of them; status 1 if an expectation fails
END
    [ $# != 0 ]
    exit
fi

# One line, with each word in quotes.
line=
for word; do
    case $word in
    *[\'\"\\[:space:]]* | "") word=\'$(printf %s "$word" | tr '\n' ' ' | sed "s/'/'\\\\''/g")\' ;;
    esac
    line="$line $word"
done

# The port takes one user at a time.
until command exec 3<>/dev/control; do usleep 10000; done 2>/dev/null
printf '%s\n' "${line# }" >&3
read -r status message <&3
[ -z "$message" ] || printf 'rig: %s\n' "$message" >&2
exit "$status"
