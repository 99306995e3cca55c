bbg_layer(upkeep USES files)
