linelock_suite(tvp5154 calculator.c kernels.c properties.c rig.c sweep.c LIBRARIES m)
linelock_suite(tvp5154-swscale swscale.c rig.c NEEDS SWSCALE LIBRARIES PkgConfig::SWSCALE m)
linelock_script(scale scale.sh)
