# The vector kernels, for the extension and for their own test. They are in this order on purpose: of an inline
# function that several files share, the linker keeps the first copy, which must not need later instructions.
set(KERNEL_SOURCES choice.cpp program.cpp sharing.cpp
  kernels_portable.cpp kernels_neon.cpp kernels_avx2.cpp kernels_avx512.cpp)
list(TRANSFORM KERNEL_SOURCES PREPEND ${CMAKE_CURRENT_LIST_DIR}/)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  # GCC does not align the stack for wide vectors on Windows (its bug 54412).
  if(WIN32 AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    add_compile_options(-Wa,-muse-unaligned-vector-move)
  endif()
  set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/kernels_avx2.cpp PROPERTIES COMPILE_OPTIONS -mavx2)
  set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/kernels_avx512.cpp PROPERTIES COMPILE_OPTIONS -mavx512bw)
endif()
