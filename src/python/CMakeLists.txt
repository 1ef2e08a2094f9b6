# What pip builds: the extension module and the command. It is read before `src`, so that all that
# the machine lacks is named at once.

find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
find_package(PkgConfig QUIET)
find_package(BZip2 QUIET)
find_package(CLI11 QUIET)
find_package(TBB QUIET)
find_package(nlohmann_json QUIET)
if(PkgConfig_FOUND)
  pkg_check_modules(HWLOC QUIET hwloc>=2.5)
  pkg_check_modules(ZLIB QUIET zlib)
  pkg_check_modules(LZMA QUIET liblzma)
  pkg_check_modules(ZSTD QUIET libzstd)
endif()

set(modules Python PkgConfig TBB HWLOC CLI11 nlohmann_json ZLIB LZMA BZIP2 ZSTD)
set(packages python3-dev pkg-config libtbb-dev libhwloc-dev libcli11-dev nlohmann-json3-dev
  zlib1g-dev liblzma-dev libbz2-dev libzstd-dev)
foreach(module package IN ZIP_LISTS modules packages)
  if(NOT ${module}_FOUND)
    string(APPEND missing " ${package}")
  endif()
endforeach()
if(missing)
  message(FATAL_ERROR "Tutti needs libraries that this machine lacks. On Debian or Ubuntu, run\n"
                      "  sudo apt-get install${missing}\n")
endif()

# nanobind's own sources are neither held to our warnings nor written for a unity build.
get_directory_property(our_options COMPILE_OPTIONS)
set_directory_properties(PROPERTIES COMPILE_OPTIONS "")
set(CMAKE_UNITY_BUILD OFF)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(tutti_python NOMINSIZE NB_SUPPRESS_WARNINGS
  literals.cpp module.cpp shared_solver.cpp)
set_target_properties(tutti_python PROPERTIES OUTPUT_NAME _native UNITY_BUILD ON)
target_compile_options(tutti_python PRIVATE ${our_options})
target_include_directories(tutti_python PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(tutti_python PRIVATE tutti)
# Another module in the process may bring an IPASIR solver, or another version of Tutti.
target_link_options(tutti_python PRIVATE LINKER:--exclude-libs,ALL)

install(TARGETS tutti_python LIBRARY DESTINATION tutti COMPONENT python)
install(PROGRAMS $<TARGET_FILE:tutti_cli> DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
