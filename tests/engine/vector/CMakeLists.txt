linelock_suite(vector-parser)
linelock_script(vector-schema schema.sh LABELS slow)
