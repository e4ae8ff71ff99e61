# The front end's libraries for WebAssembly, from the sources in the folder SOURCES. Their own build
# files probe the compiler for minutes, so this compiles them directly.
cmake_minimum_required(VERSION 3.18)
project(linelock-web-libraries LANGUAGES C)

# add(NAME PACKAGE HEADER_FOLDER HEADERS FILE... CODE FILE...): a library, and its pkg-config file.
function(add name package header_folder)
    cmake_parse_arguments(arg "" NEEDS "HEADERS;CODE" ${ARGN})
    if(arg_CODE)
        add_library(${name} STATIC ${arg_CODE})
    endif()
    install(TARGETS ${name} DESTINATION lib)
    install(FILES ${arg_HEADERS} DESTINATION include/${header_folder})
    file(WRITE ${PROJECT_BINARY_DIR}/${package}.pc
         "Name: ${package}\nDescription: ${package}\nVersion: 1\nRequires: ${arg_NEEDS}\n"
         "Cflags: -I${CMAKE_INSTALL_PREFIX}/include\nLibs: -L${CMAKE_INSTALL_PREFIX}/lib -l${name}\n")
    install(FILES ${PROJECT_BINARY_DIR}/${package}.pc DESTINATION lib/pkgconfig)
endfunction()

add(cjson libcjson cjson HEADERS ${SOURCES}/cjson/cJSON.h CODE ${SOURCES}/cjson/cJSON.c)
add(xxhash libxxhash . HEADERS ${SOURCES}/xxhash/xxhash.h CODE ${SOURCES}/xxhash/xxhash.c)

file(GLOB code ${SOURCES}/zlib/*.c)
add(z zlib . HEADERS ${SOURCES}/zlib/zlib.h ${SOURCES}/zlib/zconf.h CODE ${code})
target_compile_definitions(z PRIVATE HAVE_UNISTD_H)
target_include_directories(z INTERFACE ${SOURCES}/zlib)

set(png ${SOURCES}/libpng1.6)
configure_file(${png}/scripts/pnglibconf.h.prebuilt pnglibconf.h COPYONLY)
file(GLOB code ${png}/png*.c)
list(FILTER code EXCLUDE REGEX "pngtest")
add(png libpng . NEEDS zlib CODE ${code}
    HEADERS ${png}/png.h ${png}/pngconf.h ${PROJECT_BINARY_DIR}/pnglibconf.h)
target_include_directories(png PRIVATE ${PROJECT_BINARY_DIR} ${SOURCES}/zlib)

file(GLOB_RECURSE header ${SOURCES}/expat/*/expat.h)
get_filename_component(expat "${header}" DIRECTORY)
file(WRITE ${PROJECT_BINARY_DIR}/expat_config.h
     "#define BYTEORDER 1234\n#define XML_CONTEXT_BYTES 1024\n#define XML_GE 1\n#define XML_DTD 1\n"
     "#define XML_DEV_URANDOM 1\n")
add(expat expat . HEADERS ${expat}/expat.h ${expat}/expat_external.h
    CODE ${expat}/xmlparse.c ${expat}/xmlrole.c ${expat}/xmltok.c)
target_include_directories(expat PRIVATE ${PROJECT_BINARY_DIR})

# libzip's own list of sources serves, once its two headers of settings have been filled in.
set(zip ${SOURCES}/libzip)
foreach(bits 8 16 32 64)
    set(ZIP_INT${bits}_T int${bits}_t)
    set(ZIP_UINT${bits}_T uint${bits}_t)
endforeach()
set(LIBZIP_TYPES_INCLUDE "#include <inttypes.h>")
foreach(name FILENO FSEEKO FTELLO LOCALTIME_R MKSTEMP SNPRINTF STDBOOL_H STRCASECMP STRDUP STRINGS_H
             STRTOLL STRTOULL UNISTD_H)
    set(HAVE_${name} 1)
endforeach()
set(SIZEOF_OFF_T 8)
set(SIZEOF_SIZE_T 4)
file(GLOB template ${zip}/*zipconf.h.in)
configure_file(${template} zipconf.h)
file(GLOB template ${zip}/*config.h.in)
configure_file(${template} config.h)
set(PROJECT_SOURCE_DIR ${zip})
add_library(ZLIB::ZLIB ALIAS z)
add_subdirectory(${zip}/lib libzip)
add(zip libzip . NEEDS zlib HEADERS ${zip}/lib/zip.h ${PROJECT_BINARY_DIR}/zipconf.h)

# Whoever serves the site passes these libraries on, and must pass on their terms too.
file(GLOB terms ${SOURCES}/*/debian/copyright)
file(WRITE ${PROJECT_BINARY_DIR}/notices.txt "linelock.wasm includes parts of these libraries.\n")
foreach(file ${terms} /usr/share/doc/emscripten/copyright)
    if(EXISTS ${file})
        file(READ ${file} text)
        file(APPEND ${PROJECT_BINARY_DIR}/notices.txt "\n--------\n\n${text}")
    endif()
endforeach()
install(FILES ${PROJECT_BINARY_DIR}/notices.txt DESTINATION .)
