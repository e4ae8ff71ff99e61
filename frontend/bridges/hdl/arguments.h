/* The arguments that add linelock_decoder to a simulator's command line. */
#ifndef BRIDGES_HDL_ARGUMENTS_H
#define BRIDGES_HDL_ARGUMENTS_H

#include "frontend/platform/path.h"

typedef enum hdl_simulator { HDL_VERILATOR, HDL_IVERILOG, HDL_GHDL } hdl_simulator;

/* For GHDL this writes the entity's source into a folder in /tmp. `is_verilog_2005` keeps
 * Icarus Verilog out of SystemVerilog. Free the words whether or not this succeeds. */
bool hdl_arguments(hdl_simulator simulator, bool is_verilog_2005, io_paths *words, io_error *error);

/* The path of a file in share/linelock/hdl, and its text. The caller frees them. */
char *hdl_source_path(const char *name, io_error *error);
char *hdl_source_text(const char *name, io_error *error);

#endif
