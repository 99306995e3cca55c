bbg_layer(signing USES state LINKS external::xxhash)
