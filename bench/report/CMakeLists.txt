lockstep_library(lockstep_report .)
lockstep_embed(lockstep_report report kPageHtml=page.html kPageScript=page.js
  kChartsScript=charts.js kSavingScript=saving.js
  kStudyScript=study.js kChartLibrary=${LOCKSTEP_CHART_JS})
target_link_libraries(lockstep_report PUBLIC lockstep_experiment
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_compile_options(lockstep_report PRIVATE $<$<CONFIG:Release>:-O1>)
lockstep_export(report report)
