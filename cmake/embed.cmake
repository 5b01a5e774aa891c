# Run as a script: writes the C++ file OUTPUT. For each NAME=FILE in the list
# ASSETS, it defines the constant lockstep::SPACE::NAME as the file's text.
file(WRITE ${OUTPUT} "namespace lockstep::${SPACE} {\n")
foreach(asset IN LISTS ASSETS)
  string(REGEX MATCH "([^=]*)=(.*)" ignored "${asset}")
  set(name ${CMAKE_MATCH_1})
  file(READ ${CMAKE_MATCH_2} text)
  # A browser's tools would try to fetch the map.
  string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" text "${text}")
  file(APPEND ${OUTPUT}
    "extern const char* const ${name} = R\"embedded(${text})embedded\";\n")
endforeach()
file(APPEND ${OUTPUT} "}\n")
