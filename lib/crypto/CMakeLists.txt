bbg_layer(crypto USES base LINKS external::sodium)
