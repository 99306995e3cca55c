bbg_layer(index USES state system pile LINKS external::xxhash)
