bbg_layer(text USES system LINKS external::zstd)
