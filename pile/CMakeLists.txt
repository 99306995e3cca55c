bbg_layer(pile)
