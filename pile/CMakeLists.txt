bbg_layer(pile SOURCES file_system.cpp pile.cpp record.cpp salvage.cpp scanner.cpp writer.cpp)
