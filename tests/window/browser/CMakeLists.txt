# The site is built where `./dev web` builds it, once for both tests.
set(builds ${PROJECT_SOURCE_DIR}/build)
linelock_script(web-build build.sh LABELS route ARGUMENTS ${builds})
linelock_script(web-site site.sh LABELS route ARGUMENTS ${builds} NEEDS SDL2)
linelock_script(web-same-pins ../../portability/webassembly.sh LABELS route
                ARGUMENTS ${builds}/variants/web/program/frontend/packaging/web/hash-vectors.js)
set_tests_properties(web-build PROPERTIES FIXTURES_SETUP web PROCESSORS 2 TIMEOUT 1200)
set_tests_properties(web-site web-same-pins PROPERTIES FIXTURES_REQUIRED web PROCESSORS 2)
