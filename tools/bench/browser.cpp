#include "browser.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <thread>

namespace trapeze::bench {

Browser::Browser(Size viewport) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    wire::throw_errno(ErrorKind::quota, "cannot make a socket");
  socket_ = wire::Descriptor(ends[0]);
  const timeval patience{.tv_sec = 120};
  setsockopt(socket_.get(), SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  const std::string home = "HOME=" + profile_.path();
  const std::string profile = "--user-data-dir=" + profile_.path();

  pid_ = fork();
  if (pid_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setpgid(0, 0);
    const int end = fcntl(ends[1], F_DUPFD_CLOEXEC, 5);
    for (const int stream : {1, 2}) dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), stream);
    for (const int stream : {3, 4}) dup2(end, stream);
    // Its sandbox does not start for root, nor in most containers. It opens only our own page.
    execlp("env", "env", home.c_str(), "chromium", "--headless", "--remote-debugging-pipe",
           profile.c_str(), "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
           "--no-first-run", "--no-proxy-server", "--disable-background-networking",
           "--disable-component-update",
           "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
           "about:blank", nullptr);
    _exit(127);
  }
  close(ends[1]);

  const Json tab = call("Target.createTarget", {{"url", "about:blank"}}).at("targetId");
  call("Browser.grantPermissions",
       {{"permissions", {"clipboardReadWrite", "clipboardSanitizedWrite"}}});
  session_ = call("Target.attachToTarget", {{"targetId", tab}, {"flatten", true}}).at("sessionId");
  call("Emulation.setFocusEmulationEnabled", {{"enabled", true}});
  call("Emulation.setDeviceMetricsOverride", {{"width", viewport.width},
                                              {"height", viewport.height},
                                              {"deviceScaleFactor", 1},
                                              {"mobile", false}});
}

Browser::~Browser() {
  if (pid_ < 0) return;
  kill(-pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
}

Browser::Json Browser::call(const std::string& method, const Json& parameters) {
  Json request{{"id", ++calls_}, {"method", method}, {"params", parameters}};
  if (!session_.empty()) request["sessionId"] = session_;
  const std::string text = request.dump();
  send(socket_.get(), text.c_str(), text.size() + 1, MSG_NOSIGNAL);
  Json answer;
  while (answer = receive(), answer.value("id", 0) != calls_) {
  }
  if (answer.contains("error")) throw Error(method + ": " + answer["error"].dump());
  return answer.at("result");
}

Browser::Json Browser::receive() {
  std::array<char, 1 << 16> space{};
  while (received_.find('\0') == std::string::npos) {
    const ssize_t bytes = recv(socket_.get(), space.data(), space.size(), 0);
    if (bytes <= 0) throw Error("chromium does not answer; is it installed?");
    received_.append(space.data(), bytes);
  }
  Json message = Json::parse(received_.c_str());
  received_.erase(0, received_.find('\0') + 1);
  return message;
}

Browser::Json Browser::evaluate(const std::string& expression) {
  const Json answer = call("Runtime.evaluate", {{"expression", expression},
                                                {"awaitPromise", true},
                                                {"returnByValue", true},
                                                {"userGesture", true}});
  if (answer.contains("exceptionDetails"))
    throw Error(expression + ": " + answer.at("result").dump());
  return answer.at("result").value("value", Json());
}

void Browser::await(const std::string& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (evaluate(condition) != true) {
    if (std::chrono::steady_clock::now() > deadline) throw Error("the page never had " + condition);
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

void Browser::watch(const std::string& url) {
  call("Page.navigate", {{"url", url}});
  await("document.body?.dataset.link === 'live'");
}

Point Browser::locate(Offset pixel) {
  const Json at = evaluate(fmt::format(R"({{
      const canvas = document.querySelector('canvas'), box = canvas.getBoundingClientRect();
      [box.left + {}.5 * box.width / canvas.width, box.top + {}.5 * box.height / canvas.height]}})",
                                       pixel.x, pixel.y));
  return {at[0], at[1]};
}

void Browser::button(bool is_down, Offset pixel, const std::string& name) {
  const auto [x, y] = locate(pixel);
  call("Input.dispatchMouseEvent", {{"type", is_down ? "mousePressed" : "mouseReleased"},
                                    {"x", x},
                                    {"y", y},
                                    {"button", name},
                                    {"clickCount", 1}});
}

}  // namespace trapeze::bench
