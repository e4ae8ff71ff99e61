# It links the library, which a sanitizer would upset.
linelock_script(guide-fpga guide-fpga.sh LABELS slow)
