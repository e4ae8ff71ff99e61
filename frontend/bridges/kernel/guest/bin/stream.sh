#!/bin/sh
# In the guest: `stream on` and `stream off` call the decoder's s_stream, as a capture would.
case $1 in
on | off) echo "$1" >/sys/devices/platform/capture/streaming ;;
*) echo "Usage: stream on|off" >&2 && exit 2 ;;
esac
