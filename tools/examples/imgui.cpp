// Dear ImGui's own demo, in a window on a Trapeze display.

#include <imgui_impl_trapeze.h>
#include <trapeze/trapeze.h>

#include <iostream>

int main() try {
  using namespace trapeze;
  const auto display = connect();
  const Window window(display, {1200, 720}, {.title = "Dear ImGui", .resizable = true});
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui::GetIO().ConfigFlags |= ImGuiConfigFlags_NavEnableKeyboard;
  ImGui_ImplTrapeze_Init(window);

  for (Event event{.kind = Event::Kind::frame, .window = window.id()};
       event.kind != Event::Kind::close; event = display->wait_event()) {
    ImGui_ImplTrapeze_ProcessEvent(event);
    if (event.kind != Event::Kind::frame) continue;
    ImGui_ImplTrapeze_NewFrame();
    ImGui::NewFrame();
    ImGui::ShowDemoWindow();
    ImGui::Render();

    Canvas canvas(window);
    canvas.clear(Color::rgb(0x495A6B));
    ImGui_ImplTrapeze_RenderDrawData(ImGui::GetDrawData(), canvas);
    window.request_frame();
    window.present();
  }

  ImGui_ImplTrapeze_Shutdown();
  ImGui::DestroyContext();
} catch (const std::exception& error) {
  std::cerr << "trapeze-imgui: " << error.what() << '\n';
  return 1;
}
