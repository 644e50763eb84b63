#include "restoration.h"

#include <wire/failure.h>
#include <wire/window_requests.h>

#include <fmt/core.h>

namespace trapeze::display {
namespace {

/// Every request is chained to the one before, so the first refusal skips all the rest, and with
/// them the showing of any window.
class Restorer final : Listener {
 public:
  Restorer(Lifeline& line, const std::atomic<bool>& is_cancelled)
      : line_(line), is_cancelled_(is_cancelled) {}

  Restoration run(Mirror& mirror, const std::string& key, DrawLabel draw_label) {
    const Terms& terms = line_.terms();
    result_.screen.scale = terms.scale;
    if (terms.version >= 2) {
      add().setSurvive(kj::arrayPtr(key.data(), key.size()).asBytes());
      add().setDescribeScreen();
      // The heartbeats start with that, so on a slow link it must not wait behind pixels.
      send_until([&] { return result_.screen.size != Size{}; });
    }
    try {
      mirror.restore([this] { return add(); }, terms, draw_label);
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::lost_connection && !refusal_) refusal_ = error;
      check();
      throw;
    }
    add().setSync();
    send_until([&] { return is_synced_; });

    // The application may be in the middle of a chain that has failed, and the rest must be
    // skipped.
    if (mirror.has_failed()) {
      add().setDestroySurface(0);
      line_.send(wire::Message(batch_));
    }
    return std::move(result_);
  }

 private:
  Request add() {
    if (!batch_.empty() && batch_.full()) send_until([&] { return line_.unsent_bytes() == 0; });
    ++result_.requests;
    Request request = batch_.add();
    request.setChained(true);
    return request;
  }

  void send_until(const std::function<bool()>& is_done) {
    line_.send(wire::Message(batch_));
    line_.tend_until([&] { return refusal_ || is_cancelled_ || is_done(); }, *this);
    check();
  }

  void check() const {
    if (refusal_) {
      throw StateRefused(refusal_->kind(),
                         fmt::format("the daemon at {} refuses the application's state: {}",
                                     line_.terms().address, refusal_->what()));
    }
    if (end_) throw Error(*end_);
    if (is_cancelled_) throw Error(ErrorKind::lost_connection, "the application is ending");
  }

  void on_reply(protocol::Reply::Reader reply) override {
    if (reply.isSynced()) is_synced_ = true;
    if (reply.isScreen()) result_.screen = decode_screen(reply.getScreen());
    if (reply.isArrangement()) result_.arrangement = wire::decode(reply.getArrangement());
    if (!reply.isError() || reply.getSerial() == 0) return;
    const Error error = wire::decode(reply.getError());
    if (error.kind() == ErrorKind::lost_connection) return line_.end(error.what(), *this);
    refusal_ = error;
  }
  void on_event(const Event& event) override {
    if (result_.events.size() < line_.terms().limits.events) result_.events.push_back(event);
  }
  void on_end(const Error& cause, bool /*is_orderly*/) override { end_ = cause; }

  Lifeline& line_;
  const std::atomic<bool>& is_cancelled_;
  wire::RequestBatch batch_;
  Restoration result_;
  bool is_synced_ = false;
  std::optional<Error> refusal_;
  std::optional<Error> end_;
};

}  // namespace

ScreenPixels decode_screen(protocol::Screen::Reader in) {
  return {{in.getWidth(), in.getHeight()}, in.getScale()};
}

Restoration restore(Mirror& mirror, Lifeline& line, const std::string& key, DrawLabel draw_label,
                    const std::atomic<bool>& is_cancelled) {
  return Restorer(line, is_cancelled).run(mirror, key, draw_label);
}

}  // namespace trapeze::display
