bbg_layer(base
  SOURCES bytes.cpp calendar.cpp clock.cpp code_point.cpp codec.cpp environment.cpp file.cpp fixed_point.cpp
          memory.cpp parallel.cpp shared_library.cpp sort.cpp text.cpp
  LINKS Threads::Threads ${CMAKE_DL_LIBS})
