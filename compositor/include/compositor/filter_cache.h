#pragma once

#include <compositor/backend.h>
#include <compositor/budget.h>

#include <list>
#include <unordered_set>
#include <vector>

namespace trapeze::compositor {

/// Keeps the filtered images that one client draws from again and again.
///
/// A request filters just the part that it reads, and pays for the filter's reach around that part.
/// Once such parts of an unchanged image have cost as much as all of it would, all of it is
/// filtered and kept. So any number of requests cost at most about twice the cheaper way.
class FilterCache {
 public:
  /// Under a memory quota it keeps at most this much, which the quota does not count.
  static constexpr std::uint64_t kBytesUnderQuota = 64 << 20;

  explicit FilterCache(Backend& backend) : backend_(backend) {}

  /// Gives a job the filtered images that are kept, or have become worth keeping and fit `budget`.
  /// They are valid until the next call.
  void supply(Job& job, const Budget& budget);

  /// To be called before a surface's pixels change.
  void note_change(SurfaceId id) {
    if (!entries_.empty()) [[unlikely]]
      drop(id);
  }
  /// Keeps nothing of a surface whose changes will go unnoted.
  void distrust(SurfaceId id);
  /// For a surface that is destroyed, and whose id may come again.
  void forget_surface(SurfaceId id);

 private:
  /// All that a filtered image depends on.
  struct Key {
    SurfaceId surface;
    Extend extend_x;
    Extend extend_y;
    Size kernel;                  ///< Nothing for a blur.
    std::vector<double> numbers;  ///< The weights or the sigmas.

    friend bool operator==(const Key&, const Key&) = default;
  };

  struct Entry {
    Key key;
    double spent = 0;  ///< The work on its parts so far.
    std::uint64_t bytes = 0;
    FilteredImage image;
  };

  const FilteredImage* find(const Job& job, const Operand& operand, const PlacedImage& placed,
                            const Budget& budget);
  Entry& entry_for(const Operand& operand);
  FilteredImage filter_whole(const Operand& operand, const PixelBuffer& image, const Box& whole,
                             const Cancellation* cancellation);
  void drop(SurfaceId id);

  Backend& backend_;
  std::list<Entry> entries_;  ///< The one that was used last comes first.
  std::unordered_set<SurfaceId> distrusted_;
};

}  // namespace trapeze::compositor
