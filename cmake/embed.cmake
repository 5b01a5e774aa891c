# Run as a script: writes the C++ file OUTPUT, with the text of each file below
# as a constant of that variable's name.
file(WRITE ${OUTPUT} "namespace lockstep::report {\n")
foreach(name kPageHtml kPageScript kStudyScript kChartLibrary kReplayHtml kReplayScript)
  file(READ ${${name}} text)
  # A browser's tools would try to fetch the map.
  string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" text "${text}")
  file(APPEND ${OUTPUT}
    "extern const char* const ${name} = R\"embedded(${text})embedded\";\n")
endforeach()
file(APPEND ${OUTPUT} "}\n")
