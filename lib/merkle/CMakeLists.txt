bbg_layer(merkle USES crypto)
