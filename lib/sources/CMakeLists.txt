bbg_layer(sources USES repo)
add_subdirectory(lattice)
