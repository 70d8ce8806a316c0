# Writes to OUTPUT the licences of the crates that a build has linked in.
# It takes CARGO, BUILD (the arguments of that finished build) and FEATURES (those that chose its features).

cmake_minimum_required(VERSION 3.21...3.31)

function(ask out)
  execute_process(COMMAND ${ARGN} OUTPUT_VARIABLE answer ERROR_VARIABLE complaint RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "The crates' licences cannot be listed: ${complaint}")
  endif()
  set(${out} "${answer}" PARENT_SCOPE)
endfunction()

# Adds a file's text, or points to the same text above.
macro(add_text owner path)
  file(READ "${path}" content)
  cmake_path(GET path FILENAME file_name)
  string(MD5 hash "${content}")
  if(DEFINED first_${hash})
    string(APPEND text "\n${file_name}: the same as ${first_${hash}}\n")
  else()
    set(first_${hash} "${file_name} of ${owner}")
    string(APPEND text "\n${file_name}:\n\n${content}")
  endif()
endmacro()

# Of the user's own flags, the first would be at odds with ours, and the second may say where the crates are.
string(REGEX REPLACE ";--message-format[=;][^;]*" "" BUILD "${BUILD}")
string(REGEX MATCHALL "--config[=;][^;]*" settings "${BUILD}")

# `cargo metadata` would tell the folders too, but it downloads crates that the build did not need.
ask(messages "${CARGO}" ${BUILD} --message-format json)
string(REGEX MATCHALL "\"package_id\":\"[^\"]*\",\"manifest_path\":\"[^\"]*\"" artifacts "${messages}")
foreach(artifact IN LISTS artifacts)
  if(artifact MATCHES "#([^\"]*)\",\"manifest_path\":\"([^\"]*)/Cargo.toml\"")
    set("folder_${CMAKE_MATCH_1}" "${CMAKE_MATCH_2}")
  endif()
endforeach()

ask(tree "${CARGO}" tree --locked --offline --color never --edges normal,no-proc-macro --prefix none
  --format "{p}|{l}|" ${FEATURES} ${settings})
# A crate of this project has its path after its version.
string(REGEX MATCHALL "\n[^ \n]+ v[^ |]+\\|[^|]*" crates "${tree}")
list(REMOVE_DUPLICATES crates)
list(SORT crates)

set(rule "================================================================================")
set(text "boxpack's programs and libraries contain the following work of others.\n")
foreach(crate IN LISTS crates)
  string(REGEX MATCH "\n([^ ]+) v([^|]+)\\|(.*)" _ "${crate}")
  set(name "${CMAKE_MATCH_1}")
  set(id "folder_${CMAKE_MATCH_1}@${CMAKE_MATCH_2}")
  string(APPEND text "\n${rule}\n${CMAKE_MATCH_1} ${CMAKE_MATCH_2}: ${CMAKE_MATCH_3}\n${rule}\n")
  if(NOT DEFINED "${id}")
    message(FATAL_ERROR "cargo did not say where the crate ${name} lies, so its licence cannot be copied.")
  endif()
  file(GLOB paths LIST_DIRECTORIES false RELATIVE "${${id}}" "${${id}}/*" "${${id}}/LICENSES/*")
  list(FILTER paths INCLUDE REGEX "^((UN)?LICEN[CS]E|[Ll]icen[cs]e|COPYING|COPYRIGHT|NOTICE)")
  foreach(relative IN LISTS paths)
    set(path "${${id}}/${relative}")
    add_text("${name}" "${path}")
  endforeach()
  if(NOT paths)
    file(READ "${${id}}/Cargo.toml" manifest)
    string(REGEX MATCH "\nauthors = [^]]*]" authors "${manifest}")
    string(APPEND text "\nThe crate comes with no text of its licence.${authors}\n")
  endif()
endforeach()

string(APPEND text "\n${rule}\nRust's standard library: MIT OR Apache-2.0\n${rule}\n\n"
  "Copyright (c) The Rust Project Contributors. It is used under the Apache License 2.0, whose text is above.\n")
file(WRITE "${OUTPUT}" "${text}")
