// The fast path's arithmetic.

#if defined(TRAPEZE_BLENDER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_BLENDER_INL_H
#undef TRAPEZE_BLENDER_INL_H
#else
#define TRAPEZE_BLENDER_INL_H
#endif

#include "cpu/places-inl.h"

#include <type_traits>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR

/// A drawing's rows are short and far apart, which defeats the processor's own prefetching.
inline constexpr int kRowsAhead = 4;

/// Blends a source into the target by a weight: coverage times mask times clip. With `over`, the
/// target gives way by the source's alpha times that weight; with `src`, by the weight alone.
/// `Source` is a colour, the rows of an image that lies under the area, or points to a sampler.
template <typename Source>
class Blender {
 protected:
  static constexpr bool kSolid = std::is_same_v<Source, Premultiplied>;
  static constexpr bool kSampled = std::is_pointer_v<Source>;

  /// It `replaces` with `src`, and with an opaque source.
  HWY_INLINE Blender(Source source, bool replaces) : source_(source), replaces_(replaces) {}

  /// A function that blends `(source, dest, weight)`.
  HWY_INLINE auto blend_by_weight() const {
    if constexpr (kSolid) {
      return [alpha = Multiplier(replaces_ ? 255 : source_.alpha())](Words source, Words dest,
                                                                     Words weight)
                 HWY_ATTR { return blend(source, dest, weight, alpha.times(weight)); };
    } else {
      return [replaces = replaces_](Words source, Words dest, Words weight) HWY_ATTR {
        return blend(source, dest, weight, replaces ? weight : times(alpha_pairs(source), weight));
      };
    }
  }

  /// Hands `use` the quickest `result(source, dest)` for one weight.
  template <typename Use>
  HWY_INLINE void with_blend(std::uint32_t weight, Use use) const {
    if (weight != 255 && replaces_) {
      use([weights = pairs_of(weight)](Words source, Words dest)
              HWY_ATTR { return blend(source, dest, weights, weights); });
    } else if (weight != 255) {
      use([weights = pairs_of(weight), factor = Multiplier(weight)](Words source, Words dest)
              HWY_ATTR { return blend(source, dest, weights, factor.times(alpha_pairs(source))); });
    } else if (replaces_) {
      use([](Words source, Words /*dest*/) HWY_ATTR { return source; });
    } else if constexpr (kSolid) {
      // The colour has no more colour than alpha, so no channel carries into the next.
      use([rest = Multiplier(255 - source_.alpha()), low_bytes = constant<kEachHalf * 255>(kWords)](
              Words source, Words dest) HWY_ATTR {
        return source + join_channels(rest.times(dest & low_bytes), rest.times(odd_channels(dest)));
      });
    } else {
      use(Over());
    }
  }

  Source source_;
  bool replaces_;

 private:
  /// Weights come as pairs. The target gives way by `taken`.
  HWY_INLINE static Words blend(Words source, Words dest, Words weight, Words taken) {
    return weighted_sum<!kSolid>(source, weight, dest, taken ^ constant<kEachHalf * 255>(kWords));
  }
};

#endif

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
