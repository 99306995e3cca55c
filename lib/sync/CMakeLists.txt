bbg_layer(sync USES files LINKS external::sodium)
