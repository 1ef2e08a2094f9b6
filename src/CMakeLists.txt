find_package(Threads REQUIRED)
find_package(BZip2 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(TBB 2021.5 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(TUTTI_DEPS REQUIRED IMPORTED_TARGET hwloc>=2.5 zlib liblzma libzstd)
set(dependencies Threads::Threads TBB::tbb BZip2::BZip2 PkgConfig::TUTTI_DEPS ${CMAKE_DL_LIBS})

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS *.cpp)
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
file(GLOB mpi_sources CONFIGURE_DEPENDS cli/mpi/*.cpp cluster/mpi/*.cpp)
list(REMOVE_ITEM library_sources ${cli_sources} ${mpi_sources})
list(REMOVE_ITEM cli_sources ${CMAKE_CURRENT_SOURCE_DIR}/cli/main.cpp)

# Only pip builds the binding, from its own folder.
file(GLOB python_sources python/*.cpp)
list(REMOVE_ITEM library_sources ${python_sources})

# Compiled once, for both the static and the shared library.
add_library(tutti_objects OBJECT ${library_sources})
set_target_properties(tutti_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(tutti_objects PRIVATE ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(tutti_objects PRIVATE ${dependencies} CLI11::CLI11)
target_compile_definitions(tutti_objects PRIVATE TUTTI_VERSION="${PROJECT_VERSION}")
# A batch is a folder. So the search is always compiled as one, and what can be inlined there does
# not change when a file is added elsewhere.
set_target_properties(tutti_objects PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS library_sources)
  file(RELATIVE_PATH path ${CMAKE_CURRENT_SOURCE_DIR} ${source})
  string(REGEX MATCH "^[a-z]+" folder ${path})
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
endforeach()
if(TBB_VERSION VERSION_LESS 2021.6)  # for task_group::defer
  target_compile_definitions(tutti_objects PRIVATE TBB_PREVIEW_TASK_GROUP_EXTENSIONS)
endif()
if(TUTTI_SANITIZE MATCHES "thread")
  set_source_files_properties(platform/task_arena.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
    COMPILE_OPTIONS -fno-sanitize=thread COMPILE_DEFINITIONS TUTTI_THREAD_SANITIZER)
endif()

function(tutti_add_library name kind)
  add_library(${name} ${kind} $<TARGET_OBJECTS:tutti_objects>)
  set_target_properties(${name} PROPERTIES OUTPUT_NAME tutti)
  target_compile_features(${name} PUBLIC cxx_std_20)
  target_include_directories(${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${name} PRIVATE "$<BUILD_INTERFACE:${dependencies}>")
endfunction()

tutti_add_library(tutti STATIC)
add_library(tutti::tutti ALIAS tutti)
add_library(tutti::static ALIAS tutti)
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

if(NOT TUTTI_SANITIZE)
  tutti_add_library(tutti_shared SHARED)
  set_target_properties(tutti_shared PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_link_options(tutti_shared PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/api/exports.map)
endif()

find_package(nlohmann_json 3.10 REQUIRED)
set(commit_source ${CMAKE_CURRENT_BINARY_DIR}/commit.cpp)
set(name_commit ${CMAKE_COMMAND} -Droot=${PROJECT_SOURCE_DIR} -Dtarget=${commit_source}
  -P ${PROJECT_SOURCE_DIR}/tools/packaging/commit.cmake)
execute_process(COMMAND ${name_commit})  # for the linter, which builds nothing
add_custom_target(tutti_commit ${name_commit} BYPRODUCTS ${commit_source})
set_source_files_properties(${commit_source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Compiled once, for both commands.
add_library(tutti_command OBJECT ${cli_sources} ${commit_source})
add_dependencies(tutti_command tutti_commit)
target_include_directories(tutti_command PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(tutti_command PUBLIC tutti Threads::Threads PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

add_executable(tutti_cli cli/main.cpp)
set_target_properties(tutti_cli PROPERTIES OUTPUT_NAME tutti)
target_link_libraries(tutti_cli PRIVATE tutti_command)

if(TUTTI_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)  # only the C interface is used
  find_package(MPI 3 COMPONENTS CXX)
endif()
if(TUTTI_MPI AND MPI_CXX_FOUND)
  add_executable(tutti_mpi ${mpi_sources})
  set_target_properties(tutti_mpi PROPERTIES OUTPUT_NAME tutti-mpi)
  target_link_libraries(tutti_mpi PRIVATE tutti_command MPI::MPI_CXX)
endif()
