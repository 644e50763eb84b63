#include "files/difference.h"
#include "subcommands.h"
#include "terminal.h"

#include <trapeze/error.h>
#include <trapeze/image_file.h>

#include <fmt/core.h>

namespace trapeze::cli {

bool compare(const CompareOptions& options) {
  const Image a = read_image(options.first);
  const Image b = read_image(options.second);
  const Size size = a.size();
  if (size != b.size()) {
    throw Error(fmt::format("the sizes differ: {} is {}x{} and {} is {}x{}", options.first,
                            size.width, size.height, options.second, b.size().width,
                            b.size().height));
  }

  const Difference difference(a, b, options.tolerance);
  if (options.diff) write_png(difference.map(), *options.diff);
  print_line(difference.summary());
  return difference.is_none();
}

}  // namespace trapeze::cli
