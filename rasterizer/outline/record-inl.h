// A record holds where one chain crosses the 15 sample rows of a row of pixels, a lane for each. A
// crossing is the number of sample columns that lie left of it.

#if defined(TRAPEZE_RECORD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAPEZE_RECORD_INL_H
#undef TRAPEZE_RECORD_INL_H
#else
#define TRAPEZE_RECORD_INL_H
#endif

#include <rasterizer/lanes-inl.h>

#include <array>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace trapeze::HWY_NAMESPACE {

inline constexpr int kSampleColumns = kFineGrid.x.count;
inline constexpr int kSampleRows = kFineGrid.y.count;
inline constexpr int kRecordLanes = 16;

/// In a lane that has no crossing. It sorts last.
inline constexpr std::uint16_t kNoCrossing = 0xFFFF;

/// With narrow vectors, a record takes several.
inline constexpr hn::CappedTag<std::uint16_t, kRecordLanes> kPart;
inline constexpr int kPartLanes = static_cast<int>(hn::MaxLanes(kPart));
inline constexpr int kParts = kRecordLanes / kPartLanes;
using Part = decltype(hn::Zero(kPart));

struct Record {
  /// The record whose parts are `make(0)`, `make(1)` and so on.
  template <typename Make>
  HWY_INLINE static Record of(Make make) {
    Record record;
    for (int i = 0; i < kParts; ++i) record.parts[i] = make(i);
    return record;
  }
  HWY_INLINE static Record all(std::uint16_t value) {
    return of([&](int) HWY_ATTR { return hn::Set(kPart, value); });
  }
  HWY_INLINE static Record load(const std::uint16_t* lanes) {
    return of([&](int i) HWY_ATTR { return hn::LoadU(kPart, lanes + i * kPartLanes); });
  }
  HWY_INLINE void store(std::uint16_t* lanes) const {
    for (int i = 0; i < kParts; ++i) hn::StoreU(parts[i], kPart, lanes + i * kPartLanes);
  }

  HWY_INLINE Part operator[](int i) const { return parts[i]; }

  /// Whether every bit is set, as when no lane has a crossing.
  HWY_INLINE bool is_all_set() const {
    Part all = parts[0];
    for (int i = 1; i < kParts; ++i) all &= parts[i];
    return hn::AllTrue(kPart, all == hn::Set(kPart, kNoCrossing));
  }

#if HWY_TARGET != HWY_SCALAR
  /// Two bits for each lane that is zero, of a record whose other lanes have every bit set.
  HWY_INLINE unsigned lanes_not_set() const {
    const hn::Repartition<std::uint8_t, decltype(kPart)> bytes;
    unsigned set = 0;
    for (int i = 0; i < kParts; ++i) {
      std::uint64_t bits = 0;
      hn::StoreMaskBits(bytes, hn::MaskFromVec(hn::BitCast(bytes, parts[i])),
                        reinterpret_cast<std::uint8_t*>(&bits));
      set |= static_cast<unsigned>(bits) << 2 * kPartLanes * i;
    }
    return ~set;
  }
#endif

  Part parts[kParts];
};

HWY_INLINE Record either(const Record& a, const Record& b) {
  return Record::of([&](int i) HWY_ATTR { return a[i] | b[i]; });
}

HWY_INLINE Record both(const Record& a, const Record& b) {
  return Record::of([&](int i) HWY_ATTR { return a[i] & b[i]; });
}

/// Sets all the bits of each lane in which `a <= b`.
HWY_INLINE Record where_at_most(const Record& a, const Record& b) {
  return Record::of([&](int i)
                        HWY_ATTR { return hn::VecFromMask(kPart, hn::Min(a[i], b[i]) == a[i]); });
}

/// Leaves the lesser of each lane in `first`, and the greater in `second`.
HWY_INLINE void order(Record& first, Record& second) {
  for (int i = 0; i < kParts; ++i) {
    const Part lesser = hn::Min(first[i], second[i]);
    second.parts[i] = hn::Max(first[i], second[i]);
    first.parts[i] = lesser;
  }
}

}  // namespace trapeze::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
