perfora_folder(run_page USES report)

# The page's scripts and style sheet, built into the program as string literals.
foreach(asset paint.js viewer.js run_page.css)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${asset})
  file(READ ${asset} text)
  file(CONFIGURE OUTPUT ${asset}.inc CONTENT "R\"asset(@text@)asset\"" @ONLY)
endforeach()
target_include_directories(perfora_run_page PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
