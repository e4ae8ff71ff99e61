# Some bridges use Linux's own interfaces. Commands and tests ask for LINUX as for a library.
string(COMPARE EQUAL "${CMAKE_SYSTEM_NAME}" Linux is_linux)
set(LINELOCK_HAVE_LINUX ${is_linux} CACHE INTERNAL "")

linelock_add_folders()
