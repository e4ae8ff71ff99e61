#!/usr/bin/env bash
# Installs the Python package as docs/python.md says, with no package index, and tests that copy.
# shellcheck source=tests/support/guide.sh
. "$LINELOCK_SOURCE/tests/support/guide.sh"
need git cc
PATH=/usr/bin:$PATH # Debian's modules belong to Debian's Python
python3 -c 'import ensurepip, numpy, pytest, smbus2' || skip "Python's venv, numpy, pytest or smbus2 is not installed"
export PIP_NO_INDEX=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PYTEST_ADDOPTS="-p no:cacheprovider"

run_page python.md
venv/bin/python -m pytest -q "$here"

# From a git URL, where pip has only a clone. LINELOCK_BUILD spares it the C build.
mkdir -p repository/frontend/bridges
cp "$LINELOCK_SOURCE/CMakeLists.txt" repository
cp -r "$LINELOCK_SOURCE/frontend/bridges/python" repository/frontend/bridges
git -C repository init -q
git -C repository add .
git -C repository -c user.name=test -c user.email=test@localhost commit -qm "A copy"
venv/bin/pip install -q --target elsewhere "git+file://$PWD/repository#subdirectory=frontend/bridges/python"
PYTHONPATH=elsewhere python3 -c 'import linelock; print(linelock.hdl_arguments("icarus"), linelock.chips())' >found
expect_text found "$PWD/elsewhere/linelock/native/share/linelock/hdl/linelock_decoder.v"
expect_text found tvp5150am1
