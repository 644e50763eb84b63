// The kernels behind `OutlineRasterizer` and `SampleRasterizer`.
#pragma once

#include <rasterizer/outline_rasterizer.h>
#include <rasterizer/sample_rasterizer.h>

namespace trapeze::rasterizer {

/// Finds where an outline's edges cross the sample rows of the state's bounds, and joins them into
/// chains. False if there are several rows of pixels, and too many crossings to keep at once.
bool find_crossings(const Outline& outline, OutlineRasterizer::State& state);

/// Writes where a trapezoid's sides cross some sample rows of the state's bounds, the right one
/// never left of the other. Two records with no crossings follow each.
void cross_sides(const Trapezoid& trapezoid, const OutlineRasterizer::State& state, int top,
                 int bottom, std::uint16_t* left, std::uint16_t* right);

/// Lists the coverage of some rows, counted from the top of the bounds. The lists have room.
void list_band(OutlineRasterizer::State& state, int first_row, int rows, Spans& spans);

/// Lists the samples inside the chains, on all rows of the bounds. `sink` gets each list that
/// fills.
void list_samples(OutlineRasterizer::State& state, SampleRasterizer::Room& room,
                  const SampleRasterizer::Sink& sink);

}  // namespace trapeze::rasterizer
