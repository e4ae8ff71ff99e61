linelock_suite(raster)
