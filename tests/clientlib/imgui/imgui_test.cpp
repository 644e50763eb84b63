#include <imgui_impl_trapeze.h>
#include <trapeze/trapeze.h>

#include <gmock/gmock.h>

#include <array>

#include "support/running_daemon.h"

namespace trapeze::test {
namespace {

using Kind = Event::Kind;
using namespace std::chrono_literals;

/// An application with a button, a text field and an image, at known places.
class DearImGui : public testing::Test {
 protected:
  DearImGui() {
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui_ImplTrapeze_Init(window);
    Canvas(picture).clear(Color::rgb(0x20C040));
    settle();
  }
  ~DearImGui() override {
    ImGui_ImplTrapeze_Shutdown();
    ImGui::DestroyContext();
  }

  void frame() {
    display->sync();
    while (const auto event = display->poll_event()) ImGui_ImplTrapeze_ProcessEvent(*event);
    ImGui_ImplTrapeze_NewFrame();
    ImGui::NewFrame();
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize({200, 100});
    ImGui::Begin("Test", nullptr, ImGuiWindowFlags_NoDecoration);
    ImGui::SetCursorPos({10, 10});
    clicks += ImGui::Button("Press", {50, 20}) ? 1 : 0;
    ImGui::SetCursorPos({10, 40});
    ImGui::InputText("##text", text.data(), text.size());
    ImGui::SetCursorPos({180, 70});
    ImGui::Image(std::bit_cast<ImTextureID>(&picture), {60, 10});
    ImGui::End();
    ImGui::Render();
    Canvas canvas(window);
    canvas.clear(Color::rgb(0xFF0000));
    ImGui_ImplTrapeze_RenderDrawData(ImGui::GetDrawData(), canvas);
    window.present();
  }
  void settle() {
    for (int i = 0; i < 24; ++i) frame();
  }

  void send(const Event& event) { control.inject(event, WindowId{1}); }
  void click(Point at) {
    for (const Kind kind : {Kind::button_down, Kind::button_up})
      send({.kind = kind, .position = at, .button = Button::left});
  }
  void press(const std::string& key, bool control_is_held = false) {
    for (const Kind kind : {Kind::key_down, Kind::key_up})
      send({.kind = kind, .modifiers = {.control = control_is_held}, .key = key});
  }
  void type(const std::string& string) {
    send({.kind = Kind::text, .modifiers = {}, .text = string});
  }

  RunningDaemon daemon{{"--headless", "--scale", "2"}};
  Control control{daemon.address()};
  std::shared_ptr<Display> display = connect(daemon.address());
  Window window{display, {240, 120}};
  Surface picture{display, {4, 4}};
  int clicks = 0;
  std::array<char, 64> text{};
};

TEST_F(DearImGui, DrawsTexturesWithinTheirClipsAtTheWindowsScale) {
  const Image image = window.read();
  EXPECT_EQ(image.pixel(2 * 180, 2 * 70), premultiply(Color::rgb(0x20C040)));
  EXPECT_NE(image.pixel(2 * 180 - 1, 2 * 70), premultiply(Color::rgb(0x20C040)));
  EXPECT_EQ(image.pixel(2 * 210, 2 * 75), premultiply(Color::rgb(0xFF0000)));
}

TEST_F(DearImGui, LosesNoClickThatFallsBetweenTwoFrames) {
  for (int i = 0; i < 3; ++i) click({60, 40});
  settle();
  EXPECT_EQ(clicks, 3);
}

TEST_F(DearImGui, TakesKeysAndTextInTheirOrder) {
  click({60, 100});
  type("naïve");
  press("backspace");
  press("backspace");
  type("f");
  press("home");
  type("a ");
  settle();
  EXPECT_STREQ(text.data(), "a naïf");
  EXPECT_EQ(control.info().windows.at(0).cursor, "text");
}

TEST_F(DearImGui, PastesFromTheDisplaysClipboardAndCopiesToIt) {
  control.copy(std::array{ClipboardItem{kPlainText, "twö"}});
  click({60, 100});
  press("v", true);
  press("v", true);
  press("a", true);
  press("c", true);
  settle();
  EXPECT_EQ(control.paste(), "twötwö");
}

TEST(DearImGuiDemo, OpensASectionAndHasTheSameBytesOnBothBackEnds) {
  std::vector<Image> pictures;
  for (const char* backend : {"cpu", "gl"}) {
    const RunningDaemon daemon({"--headless", "--clock", "manual", "--backend", backend});
    const Process demo({program("trapeze-imgui")}, {"TRAPEZE_DISPLAY=" + daemon.address()});
    Control control(daemon.address());
    ASSERT_TRUE(
        control.wait_until([](const DisplayInfo& info) { return !info.windows.empty(); }, 30s));
    const auto after_ticks = [&] {
      control.tick(6, 30s);
      control.wait_until_idle();
      return control.screenshot(WindowId{1});
    };
    const Image closed = after_ticks();
    for (const Kind kind : {Kind::button_down, Kind::button_up})
      control.inject({.kind = kind, .position = {800, 95}, .button = Button::left}, WindowId{1});
    pictures.push_back(after_ticks());
    EXPECT_NE(pictures.back().pixel(900, 95), closed.pixel(900, 95));
    EXPECT_EQ(control.info().counters.gl.fallbacks, 0U);
  }
  EXPECT_TRUE(pictures[0] == pictures[1]);
}

}  // namespace
}  // namespace trapeze::test
