bbg_layer(proof USES relations)
