#include "stand_in.h"

#include <wire/event.h>
#include <wire/failure.h>
#include <wire/window_requests.h>

#include <functional>
#include <utility>

namespace trapeze::display {
namespace {

protocol::Request::Reader last_request(wire::Message::Reader& reader) {
  const auto requests = reader.requests();
  return requests[requests.size() - 1];
}

bool has_answer(protocol::Request::Reader request) {
  return request.isSync() || request.isReadPixels() || request.isDescribeScreen() ||
         request.isCopy() || request.isPaste();
}

bool is_whole_answer(protocol::Reply::Reader reply) {
  return !reply.isPixels() || wire::decode_inline(reply.getPixels()).band.is_last();
}

}  // namespace

StandIn::StandIn() {
  mirror_.set_terms(provisional_terms());
}

void StandIn::follow(const wire::Message& message) {
  wire::Message::Reader reader(message);
  const protocol::Request::Reader last = last_request(reader);
  journal_.append(message, reader.requests().size(), last.isPresent() || has_answer(last));
  if (has_answer(last)) question_ = {message, journal_.last()};
}

void StandIn::follow(protocol::Reply::Reader reply) {
  if (reply.isAreYouIdle()) return inbox_.post(reply, 0);
  const bool is_of_restoration = reply.getSerial() <= restoring_requests_;
  const Journal::Serial serial =
      restored_requests_ + (is_of_restoration ? 0 : reply.getSerial() - restoring_requests_);
  if (reply.isArrangement()) return journal_.note(wire::decode(reply.getArrangement()), serial);
  if (reply.isError() && reply.getError().getRequest() == wire::kEventsRequest) inbox_.note_loss();
  if (is_of_restoration) return;

  const bool is_news = journal_.settle(serial, reply.isError());
  const bool is_answer = question_ && question_->serial == serial;
  if (reply.isProgress() || !(is_news || is_answer)) return;
  if (reply.isScreen()) screen_ = decode_screen(reply.getScreen());
  if (is_answer && is_whole_answer(reply)) question_.reset();
  inbox_.post(reply, serial);
}

void StandIn::follow(const Event& event) {
  if (event.kind == Event::Kind::close || event.kind == Event::Kind::frame)
    journal_.note(event.kind, event.window);
  inbox_.post(event);
}

void StandIn::take_over() {
  inbox_.release_input();
  journal_.fold_all(std::bind_front(&StandIn::object, this));
  for (const SurfaceId window : mirror_.windows().close_unattended())
    inbox_.announce({.kind = Event::Kind::close, .window = window, .closer = Closer::display});
  answer_if_folded();
}

void StandIn::hand_over(const Restoration& restoration, const Terms& terms) {
  restoring_requests_ = restoration.requests;
  restored_requests_ = journal_.folded();
  mirror_.set_terms(terms);
  inbox_.post(terms);
  inbox_.change_clocks();

  const std::optional<ScreenPixels> before = std::exchange(screen_, restoration.screen);
  if (before ? before != screen_ : terms.scale != 1) {
    for (const SurfaceId window : mirror_.windows().open_windows())
      inbox_.announce({.kind = Event::Kind::screen, .window = window});
  }
  // This news is older than the messages that have come since.
  mirror_.windows().note(restoration.arrangement);
  for (const Event& event : restoration.events) follow(event);
  answer_if_folded();
}

// Until a daemon has described the screen, that question has to wait.
void StandIn::answer_if_folded() {
  if (!question_ || question_->serial > journal_.folded()) return;
  const Question question = *question_;
  wire::Message::Reader reader(question.message);
  const protocol::Request::Reader request = last_request(reader);
  if (request.isDescribeScreen() && !screen_) return;
  question_.reset();

  const auto reply = [&] { return inbox_.add_reply(question.serial); };
  if (request.isSync()) {
    reply().setSynced();
  } else if (request.isDescribeScreen()) {
    auto out = reply().initScreen();
    out.setWidth(screen_->size.width);
    out.setHeight(screen_->size.height);
    out.setScale(screen_->scale);
  } else if (request.isReadPixels()) {
    try {
      mirror_.read_pixels(request.getReadPixels(), [&] { return reply().initPixels(); });
    } catch (const Error& error) {
      object(question.serial, request, error);
    }
  } else {
    reply().initClipboard().setGranted(false);
  }
}

void StandIn::object(Journal::Serial serial, protocol::Request::Reader request,
                     const Error& error) {
  wire::encode(wire::name_of(request), error.kind(), error.what(),
               inbox_.add_reply(serial).initError());
}

}  // namespace trapeze::display
