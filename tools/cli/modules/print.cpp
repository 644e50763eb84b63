#include "print.h"

namespace trapeze::cli {
namespace {

std::vector<std::byte> encode_pages(const PrintModule::Draw& draw, const PrintOptions& options,
                                    bool is_pdf) {
  Document document(options);
  for (const auto& [surface, shown, zoom] : draw(document.device()))
    document.add_page(surface, shown, zoom);
  return is_pdf ? document.encode_pdf() : document.encode_postscript();
}

}  // namespace

extern "C" TRAPEZE_API const PrintModule trapeze_module{encode_pages};

}  // namespace trapeze::cli
