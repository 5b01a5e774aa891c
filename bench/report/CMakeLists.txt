set(assets ${CMAKE_CURRENT_BINARY_DIR}/assets.cc)
set(html ${CMAKE_CURRENT_SOURCE_DIR}/page.html)
set(script ${CMAKE_CURRENT_SOURCE_DIR}/page.js)
set(study ${CMAKE_CURRENT_SOURCE_DIR}/study.js)
set(replay ${CMAKE_CURRENT_SOURCE_DIR}/replay)
set(embed ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
add_custom_command(OUTPUT ${assets}
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${assets} -DkPageHtml=${html}
          -DkStudyScript=${study}
          -DkPageScript=${script} -DkChartLibrary=${LOCKSTEP_CHART_JS}
          -DkReplayHtml=${replay}.html -DkReplayScript=${replay}.js -P ${embed}
  DEPENDS ${html} ${script} ${study} ${replay}.html ${replay}.js
          ${LOCKSTEP_CHART_JS} ${embed}
  COMMENT "Embedding the pages of the report and the replay"
  VERBATIM)

lockstep_library(lockstep_report .)
target_sources(lockstep_report PRIVATE ${assets})
set_source_files_properties(${assets} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
target_link_libraries(lockstep_report PUBLIC lockstep_io
  PRIVATE lockstep_verify $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_compile_options(lockstep_report PRIVATE $<$<CONFIG:Release>:-O1>)
lockstep_export(report report)
