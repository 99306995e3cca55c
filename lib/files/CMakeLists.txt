bbg_layer(files USES shares repo)
