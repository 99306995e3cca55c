bbg_layer(trible USES crypto LINKS external::sodium)
