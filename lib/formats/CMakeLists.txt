bbg_layer(formats USES signing text LINKS external::serd)
