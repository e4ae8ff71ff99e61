linelock_sources(bridges lines.c live.c)
if(LINELOCK_HAVE_LINUX)
    linelock_sources(bridges listener.c program.c server.c)
endif()
