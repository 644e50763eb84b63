#include "output/sdl_clipboard.h"

#include <trapeze/error.h>
#include <wire/sizes.h>

#include <fmt/core.h>

#include <future>

#include "output/desktop.h"

namespace trapeze::daemon {
namespace {

class SdlClipboard final : public Clipboard {
 public:
  explicit SdlClipboard(Desktop& desktop) : desktop_(desktop) {}

  void replace(Content content) override {
    Clipboard::replace(std::move(content));
    on_main_thread([text = own_text()] {
      SDL_SetClipboardText(text.c_str());
      return std::string();
    });
  }

  std::vector<std::string> types() override {
    return foreign_text() ? std::vector<std::string>{kPlainText} : Clipboard::types();
  }

  std::optional<std::string> read(const std::string& type) override {
    std::optional<std::string> text = foreign_text();
    if (!text) return Clipboard::read(type);
    if (text->size() > wire::kClipboardBytes) {
      throw Error(ErrorKind::quota,
                  fmt::format("the desktop's clipboard holds more than the limit of {} bytes",
                              wire::kClipboardBytes));
    }
    return type == kPlainText ? std::move(text) : std::nullopt;
  }

 private:
  std::string own_text() {
    const std::string text = Clipboard::read(kPlainText).value_or("");
    return text.substr(0, text.find('\0'));
  }

  /// What another program has copied since.
  std::optional<std::string> foreign_text() {
    std::string text = on_main_thread([] {
      const std::unique_ptr<char, void (*)(void*)> held(SDL_GetClipboardText(), SDL_free);
      return std::string(held ? held.get() : "");
    });
    if (text.empty() || text == own_text()) return std::nullopt;
    return text;
  }

  /// Empty if the desktop does not answer.
  std::string on_main_thread(std::function<std::string()> work) {
    auto task = std::make_shared<std::packaged_task<std::string()>>(std::move(work));
    std::future<std::string> result = task->get_future();
    desktop_.post([task] { (*task)(); });
    return result.wait_for(std::chrono::seconds(3)) == std::future_status::ready ? result.get()
                                                                                 : "";
  }

  Desktop& desktop_;
};

}  // namespace

std::unique_ptr<Clipboard> make_sdl_clipboard(Desktop& desktop) {
  return std::make_unique<SdlClipboard>(desktop);
}

}  // namespace trapeze::daemon
