bbg_layer(poly USES crypto)
