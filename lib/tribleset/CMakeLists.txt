bbg_layer(tribleset USES ask LINKS external::sodium)
