target_sources(trapeze_svg PRIVATE
  drawing_budget.cpp)
