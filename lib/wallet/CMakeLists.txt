bbg_layer(wallet USES files)
