linelock_suite(tvp5154 calculator.c kernels.c properties.c fixture.c sweep.c LIBRARIES m LABELS long)
linelock_suite(tvp5154-swscale swscale.c fixture.c NEEDS SWSCALE LIBRARIES PkgConfig::SWSCALE m)
