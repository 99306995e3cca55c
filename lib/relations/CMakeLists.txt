bbg_layer(relations USES ask state)
