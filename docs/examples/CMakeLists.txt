cmake_minimum_required(VERSION 3.22)
project(tutti_examples LANGUAGES C CXX)

find_package(tutti REQUIRED)

add_executable(colouring colouring.cpp)
target_link_libraries(colouring PRIVATE tutti::tutti)

add_executable(backbone backbone.c)
target_link_libraries(backbone PRIVATE tutti::static)
