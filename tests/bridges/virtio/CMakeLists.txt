linelock_script(serve-board serve.sh NEEDS USBREDIR)
