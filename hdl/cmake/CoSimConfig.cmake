# find_package(CoSim) gives the target CoSim::cosim: cosim.h, cosim.hpp and the library.
if(NOT TARGET CoSim::cosim)
  get_filename_component(_cosim_root "${CMAKE_CURRENT_LIST_DIR}/.." REALPATH)
  add_library(CoSim::cosim SHARED IMPORTED)
  set_target_properties(CoSim::cosim PROPERTIES
    IMPORTED_LOCATION "${_cosim_root}/libcosim.so"
    IMPORTED_SONAME libcosim.so
    INTERFACE_INCLUDE_DIRECTORIES "${_cosim_root}/include")
  # A project in C alone cannot be asked for a C++ standard.
  if(CMAKE_CXX_COMPILER_LOADED)
    set_property(TARGET CoSim::cosim PROPERTY INTERFACE_COMPILE_FEATURES cxx_std_17)
  endif()
  unset(_cosim_root)
endif()
