/* The part of IEEE 1364's vpi_user.h that vpi.c uses. The standard fixes these names and values,
 * and having them here lets the binding be built where no simulator is installed. */
#ifndef BRIDGES_HDL_VPI_H
#define BRIDGES_HDL_VPI_H

#include <stdint.h>

typedef struct vpi_object *vpiHandle;

enum { vpiModule = 32, vpiScope = 84, vpiSysTfCall = 85, vpiArgument = 89 }; /* objects */
enum { vpiType = 1, vpiFullName = 3, vpiTimePrecision = 12 };                /* properties */
enum { vpiBinStrVal = 1, vpiScalarVal = 5, vpiIntVal = 6, vpiStringVal = 8, vpiVectorVal = 9 };
enum { vpi0, vpi1, vpiZ, vpiX };
enum { vpiSimTime = 2, vpiSuppressTime = 3, vpiNoDelay = 1 };
enum { vpiSysTask = 1, vpiSysFunc = 2, vpiIntFunc = 1 };
enum { cbValueChange = 1, cbEndOfSimulation = 12 };

typedef struct s_vpi_time {
    int32_t type;
    uint32_t high, low;
    double real;
} s_vpi_time;

typedef struct s_vpi_vecval {
    uint32_t aval, bval;
} s_vpi_vecval;

typedef struct s_vpi_value {
    int32_t format;
    union {
        char *str;
        int32_t scalar, integer;
        double real;
        s_vpi_vecval *vector;
    } value;
} s_vpi_value;

typedef struct s_cb_data {
    int32_t reason;
    int32_t (*cb_rtn)(struct s_cb_data *);
    vpiHandle obj;
    s_vpi_time *time;
    s_vpi_value *value;
    int32_t index;
    void *user_data;
} s_cb_data;

typedef struct s_vpi_systf_data {
    int32_t type, sysfunctype;
    const char *tfname;
    int32_t (*calltf)(char *), (*compiletf)(char *), (*sizetf)(char *);
    char *user_data;
} s_vpi_systf_data;

vpiHandle vpi_register_systf(const s_vpi_systf_data *data);
vpiHandle vpi_register_cb(s_cb_data *data);
vpiHandle vpi_handle(int32_t type, vpiHandle object);
vpiHandle vpi_iterate(int32_t type, vpiHandle object);
vpiHandle vpi_scan(vpiHandle iterator);
vpiHandle vpi_handle_by_name(const char *name, vpiHandle scope);
int32_t vpi_get(int32_t property, vpiHandle object);
char *vpi_get_str(int32_t property, vpiHandle object);
void vpi_get_time(vpiHandle object, s_vpi_time *time);
void vpi_get_value(vpiHandle object, s_vpi_value *value);
vpiHandle vpi_put_value(vpiHandle object, s_vpi_value *value, s_vpi_time *when, int32_t flags);
void *vpi_get_userdata(vpiHandle call);
int32_t vpi_put_userdata(vpiHandle call, void *data);

#endif
