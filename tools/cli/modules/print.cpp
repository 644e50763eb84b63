#include "print.h"

namespace trapeze::cli {
namespace {

void write_page(const PrintModule::Draw& draw, const PrintOptions& options,
                const std::filesystem::path& file, bool is_pdf) {
  Document document(options);
  document.add_page(draw(document.device()));
  is_pdf ? document.write_pdf(file) : document.write_postscript(file);
}

}  // namespace

extern "C" TRAPEZE_API const PrintModule trapeze_module{write_page};

}  // namespace trapeze::cli
