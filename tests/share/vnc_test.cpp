// VNC, with TigerVNC's viewer and with bytes as RFC 6143 gives them.

#include <filesystem>

#include "end_to_end/x_server.h"
#include "share/shared_display.h"

namespace trapeze::test {
namespace {

using share::big_endian;

class Vnc : public Shared {
 protected:
  /// The viewer's window, with no window manager, lies at 50, 50.
  std::unique_ptr<Process> view(const Share& share, Command options = {},
                                const std::string& password = {}) const {
    options.insert(options.begin(), {"xtigervncviewer", "-geometry", "+50+50",
                                     "-MenuKey=", "-AlertOnFatalError=0", "-ReconnectOnError=0"});
    options.push_back(share.vnc.starts_with('/')
                          ? share.vnc
                          : fmt::format("127.0.0.1::{}", Share::port_of(share.vnc)));
    Environment environment = x.environment();
    environment.insert(environment.end(), {"HOME=" + folder.path(), "LC_ALL=C.UTF-8",
                                           "VNC_USERNAME=anyone", "VNC_PASSWORD=" + password});
    return std::make_unique<Process>(options, environment);
  }

  void expect_pixels() {
    wait_until("the viewer has the display's pixels", [&] {
      const Image viewer = x.dump();
      const Image display = control.screenshot();
      for (int i = 0; i < display.size().width * display.size().height; ++i) {
        const auto [row, column] = std::div(i, display.size().width);
        if (viewer.pixel(50 + column, 50 + row) != display.pixel(column, row)) return false;
      }
      return true;
    });
  }

  XServer x{{800, 600}};
};

TEST_F(Vnc, AViewerHasTheSamePixelsInEachEncodingAndAfterAChange) {
  const Share share(daemon, {"--vnc", folder / "vnc"});
  EXPECT_EQ(std::filesystem::status(share.vnc).permissions(), std::filesystem::perms(0600));
  int step = 0;
  for (const std::string encoding : {"Tight", "ZRLE", "Raw"}) {
    const auto viewer = view(share, {"-AutoSelect=0", "-PreferredEncoding=" + encoding});
    expect_pixels();
    control.move(WindowId{1}, {40 + 13 * ++step, 50});
    expect_pixels();
    control.set_screen({640 + 11 * step, 480 + step}, 1);
    expect_pixels();
  }
}

TEST_F(Vnc, AViewerPointsTypesAndSharesTheClipboard) {
  const Share share(daemon, {"--vnc", folder / "vnc"});
  const auto viewer = view(share);
  expect_pixels();
  x.xdotool("mousemove 97 109 search --name TigerVNC windowfocus --sync %1");
  x.xdotool("click 3 click 5 key Next ctrl+c");
  expect_input(
      "button 3 down 7,9\nbutton 3 up 7,9\nwheel 0,1\npage-down down\npage-down up\n"
      "control+control down\ncontrol+c down\ncontrol up\nc up\n");

  control.copy(std::array{ClipboardItem{kPlainText, "naïve 日"}});
  wait_until("the viewer's desktop has it", [&] {
    return run({"xclip", "-selection", "clipboard", "-o"}, x.environment()).output == "naïve ?";
  });
  const Process owner({"xclip", "-quiet", "-selection", "clipboard", private_file("text", "café")},
                      x.environment());
  wait_until("the display has it", [&] { return control.paste() == "café"; });
}

TEST_F(Vnc, OnTcpOnlyThePasswordLetsAViewerInWithOrWithoutTls) {
  const std::string certificate = folder / "keys/certificate.pem";
  credentials();
  ASSERT_EQ(run({"openssl", "req", "-x509", "-key", folder / "keys/key.pem", "-out", certificate,
                 "-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"})
                .status,
            0);
  for (const bool has_tls : {false, true}) {
    Command options{"--vnc", "127.0.0.1:0", "--password-file",
                    private_file("password", "sesame\n")};
    if (has_tls) options.insert(options.end(), {"--credentials", folder / "keys"});
    const Share share(daemon, options);
    const Command trust{"-X509CA=" + certificate,
                        has_tls ? "-SecurityTypes=X509Plain" : "-SecurityTypes=VncAuth"};
    view(share, trust, "sesami")->wait_for("The password is wrong");
    EXPECT_THAT(Peer(share.vnc).finish("RFB 003.008\n\1"), testing::EndsWith("was not offered"));
    const auto viewer = view(share, trust, "sesame");
    expect_pixels();
  }
}

class RawVnc : public Shared {
 protected:
  /// Logs in by RFB 3.3, which neatvnc does not speak, and sends `messages`.
  static void send(const Share& share, const std::string& messages) {
    const Peer peer(share.vnc);
    peer.stream().write("RFB 003.003\n\1");
    EXPECT_EQ(peer.stream().read(20),
              "RFB 003.008\n" + big_endian(1, 4) + big_endian(640 << 16 | 480, 4));
    peer.finish(messages);
  }

  const std::string meddling = big_endian(0x0501, 2) + big_endian(50 << 16 | 60, 4) +
                               big_endian(0x04010000, 4) + big_endian(0xE9, 4) +
                               big_endian(0x06000000, 4) + big_endian(1, 4) + "x";
};

TEST_F(RawVnc, AViewOnlyViewerChangesNothing) {
  send(Share(daemon, {"--vnc", folder / "vnc", "--view-only"}), meddling);
  EXPECT_EQ(take_input(), "");
  EXPECT_EQ(control.paste(), std::nullopt);

  send(Share(daemon, {"--vnc", folder / "vnc"}), meddling);
  EXPECT_EQ(take_input(), "button 1 down 10,10\né down\ntext 'é'\nbutton 1 up 10,10\né up\n");
  EXPECT_EQ(control.paste(), "x");
}

TEST_F(RawVnc, BadMessagesCloseTheirConnection) {
  Share share(daemon, {"--vnc", folder / "vnc"});
  for (const std::string& message :
       {std::string("\x7F"), big_endian(0x06000000, 4) + big_endian(~0U, 4), std::string(20, '\0')})
    send(share, message + meddling);
  EXPECT_EQ(take_input(), "");
  share.process.wait_for("unknown type 127");
  share.process.wait_for("the limit is 1048576");
  share.process.wait_for("true colour");
}

}  // namespace
}  // namespace trapeze::test
