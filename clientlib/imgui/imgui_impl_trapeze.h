// Dear ImGui's platform and renderer back end for Trapeze. As with ImGui's own back ends, compile
// imgui_impl_trapeze.cpp with your application.
//
// It has the pointer, the keyboard, text, the clipboard, pointer shapes, HiDPI scales and large
// meshes. An `ImTextureID` is the address of a `trapeze::Surface` on the target's device.
#pragma once

#include <imgui.h>
#include <trapeze/canvas.h>
#include <trapeze/event.h>
#include <trapeze/window.h>

// NOLINTBEGIN(readability-identifier-naming): these follow ImGui's conventions.

/// The back end of the current ImGui context, which shows in `window`.
IMGUI_IMPL_API bool ImGui_ImplTrapeze_Init(const trapeze::Window& window);
IMGUI_IMPL_API void ImGui_ImplTrapeze_Shutdown();

/// Takes every event, and returns whether it was input for the window. It also answers `resize`,
/// and keeps ImGui's time by `frame` events, so a manual clock repeats an animation exactly.
IMGUI_IMPL_API bool ImGui_ImplTrapeze_ProcessEvent(const trapeze::Event& event);
/// Call it before `ImGui::NewFrame`.
IMGUI_IMPL_API void ImGui_ImplTrapeze_NewFrame();
/// Draws over what the canvas has, under its transform and clip.
IMGUI_IMPL_API void ImGui_ImplTrapeze_RenderDrawData(ImDrawData* draw_data,
                                                     trapeze::Canvas& canvas);

/// `NewFrame` does this once. Call it again after changing the fonts.
IMGUI_IMPL_API bool ImGui_ImplTrapeze_CreateFontsTexture();

// NOLINTEND(readability-identifier-naming)
