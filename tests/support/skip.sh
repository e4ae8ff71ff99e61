#!/usr/bin/env bash
# Stands in for a test that cannot run here. The argument says why.
if [[ ${CI:-} == true ]]; then
    echo "FAILED: $1, and CI=true allows no skipping" >&2
    exit 1
fi
echo "SKIPPED: $1" >&2
exit 77
