/* The USB devices, as `linelock serve` offers them. */
#ifndef BRIDGES_USB_SERVED_H
#define BRIDGES_USB_SERVED_H

#include "frontend/bridges/live/server.h"

extern const served_device served_tiny_usb, served_em2860, served_em2882;

#endif
