bbg_layer(base LINKS bbg_platform nlohmann_json::nlohmann_json)
