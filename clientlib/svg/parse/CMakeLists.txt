target_sources(trapeze_svg PRIVATE
  cascade.cpp color.cpp color_names.cpp css.cpp document.cpp encoding.cpp matcher.cpp path_data.cpp
  scanner.cpp selector.cpp storage.cpp url.cpp values.cpp xml.cpp)
