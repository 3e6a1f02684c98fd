perfora_folder(report USES study drawing)

# The page's scripts and style sheet, built into the program as string literals.
foreach(path run_page/assets/paint.js run_page/assets/reading.js run_page/assets/holes.js
             run_page/assets/viewer.js run_page/assets/controls.js run_page/assets/run_page.css
             html/page.css)
  get_filename_component(asset ${path} NAME)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} text)
  file(CONFIGURE OUTPUT ${asset}.inc CONTENT "R\"asset(@text@)asset\"" @ONLY)
endforeach()
target_include_directories(perfora_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
