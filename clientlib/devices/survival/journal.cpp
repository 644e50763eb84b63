#include "journal.h"

#include <values/match.h>

#include <algorithm>

#include "liveness.h"

namespace trapeze::display {
namespace {

// All that is live in the journal has to be drawn once the daemon is lost, so its work needs a
// bound as well as its bytes. The daemon drew it as it came, so its age is one. A message weighs
// its bytes, but at least those of a full batch, since even a small one can be a whole frame's
// work.
constexpr std::size_t kMostWeight = 24 << 20;
constexpr std::chrono::milliseconds kMostAge{250};
/// Either of these must have followed a message before what is live in it is drawn. Several frames
/// allow for several windows.
constexpr std::size_t kWeightOfForesight = 8 << 20;
constexpr std::ptrdiff_t kFramesOfForesight = 8;

}  // namespace

void Journal::append(const wire::Message& message, unsigned requests, bool ends_frame) {
  last_ += requests;
  if (ends_frame) frame_ends_.push_back(last_);
  add({message, last_}, std::max(message.bytes().size(), wire::kBatchBytes));
}

void Journal::note(std::vector<ArrangedWindow> arrangement, Serial serial) {
  const std::size_t bytes = std::span(arrangement).size_bytes();
  add({std::move(arrangement), std::min(serial, last_)}, bytes);
}

void Journal::add(Entry entry, std::size_t bytes) {
  weight_ += entry.weight = sizeof entry + bytes;
  entry.too_old = deadline_after(kMostAge);
  auto place = entries_.end();
  while (place != entries_.begin() && std::prev(place)->last > entry.last) --place;
  entries_.insert(place, std::move(entry));
}

bool Journal::settle(Serial serial, bool is_refused) {
  if (serial <= settled_ || serial > last_) return false;
  settled_ = serial;
  if (is_refused) refused_.push_back(serial);
  return true;
}

void Journal::trim() {
  const auto is_due = [&, now = Deadline::clock::now()](const Entry& oldest) {
    return is_full() ? oldest.last <= settled_ : now >= oldest.too_old && oldest.last <= horizon();
  };
  while (!entries_.empty() && is_due(entries_.front())) {
    if (!entries_.front().is_ripe) find_dead();
    fold_oldest({});
  }
}

// The last request that enough settled frames have followed, or 0.
Journal::Serial Journal::horizon() const {
  const auto end = std::ranges::upper_bound(frame_ends_, settled_);
  return end - frame_ends_.begin() > kFramesOfForesight ? end[-kFramesOfForesight - 1] : 0;
}

bool Journal::is_full() const {
  return weight_ > kMostWeight;
}

void Journal::fold_all(const Objection& object) {
  find_dead();
  while (!entries_.empty()) fold_oldest(object);
  settled_ = last_;
}

std::vector<wire::Message> Journal::messages() const {
  std::vector<wire::Message> all;
  for (const Entry& entry : entries_) {
    if (const auto* message = std::get_if<wire::Message>(&entry.content)) all.push_back(*message);
  }
  return all;
}

// A request that is not settled may yet be refused, so it covers nothing, and may read anything.
void Journal::find_dead() {
  Liveness liveness;
  const Serial seen_past = horizon();
  std::size_t later = 0;
  for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
    if (entry->last > settled_) continue;
    entry->is_ripe = later >= kWeightOfForesight || entry->last <= seen_past;
    later += entry->weight;
    const auto* message = std::get_if<wire::Message>(&entry->content);
    if (message == nullptr) continue;
    wire::Message::Reader reader(*message);
    const auto requests = reader.requests();
    entry->dead.resize(requests.size());
    Serial serial = entry->last;
    for (unsigned i = requests.size(); i-- > 0; --serial)
      entry->dead[i] =
          !std::ranges::binary_search(refused_, serial) && liveness.is_dead(requests[i]);
  }
}

void Journal::fold_oldest(const Objection& object) {
  const Entry entry = std::move(entries_.front());
  entries_.pop_front();
  weight_ -= entry.weight;
  while (!frame_ends_.empty() && frame_ends_.front() <= entry.last) frame_ends_.pop_front();
  match(
      entry.content, [&](const wire::Message& message) { fold(message, entry.dead, object); },
      [&](const Notice& notice) { mirror_.windows().note(notice.kind, notice.window); },
      [&](const std::vector<ArrangedWindow>& arrangement) { mirror_.windows().note(arrangement); });
}

void Journal::fold(const wire::Message& message, const std::vector<bool>& dead,
                   const Objection& object) {
  wire::Message::Reader reader(message);
  const auto requests = reader.requests();
  for (unsigned i = 0; i < requests.size(); ++i) {
    const Mirror::Verdict verdict = verdict_on(++folded_, !dead.empty() && dead[i]);
    try {
      mirror_.apply(requests[i], verdict);
    } catch (const Error& error) {
      if (verdict == Mirror::Verdict::open) object(folded_, requests[i], error);
    }
  }
}

Mirror::Verdict Journal::verdict_on(Serial serial, bool is_dead) {
  if (serial > settled_) return Mirror::Verdict::open;
  if (refused_.empty() || refused_.front() != serial)
    return is_dead ? Mirror::Verdict::dead : Mirror::Verdict::taken;
  refused_.pop_front();
  return Mirror::Verdict::refused;
}

}  // namespace trapeze::display
