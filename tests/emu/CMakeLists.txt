linelock_add_folders()
