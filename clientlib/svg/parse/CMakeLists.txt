target_sources(trapeze_svg PRIVATE
  cascade.cpp color.cpp color_mix.cpp color_names.cpp conditions.cpp css.cpp document.cpp
  encoding.cpp html_defaults.cpp keyframes.cpp matcher.cpp path_data.cpp quantity.cpp scanner.cpp
  selector.cpp smil.cpp storage.cpp transforms.cpp url.cpp values.cpp variables.cpp xml.cpp)
