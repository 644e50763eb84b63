#include "share/vnc/encoder.h"

#include <values/owned.h>
#include <wire/private_folder.h>

#include <drm_fourcc.h>
#include <pixman.h>

#define AML_UNSTABLE_API 1
extern "C" {
#include <aml.h>
#include <neatvnc.h>
}

#include <cstring>
#include <mutex>
#include <thread>

namespace trapeze::share {
namespace {

using FrameBuffer = Owned<nvnc_fb, nvnc_fb_unref>;

std::uint16_t narrow(int number) {
  return static_cast<std::uint16_t>(number);
}

FrameBuffer filled(nvnc_fb* empty, const Image& image) {
  FrameBuffer buffer(allocated(empty));
  std::memcpy(nvnc_fb_get_addr(empty), image.bytes().data(), image.bytes().size());
  return buffer;
}

}  // namespace

class VncEncoder::Impl {
 public:
  explicit Impl(const std::string& name) {
    aml_set_default(loop.get());
    nvnc_set_log_level(NVNC_LOG_ERROR);
    const wire::PrivateFolder folder("trapeze-vnc");
    const std::string path = folder.path() + "/socket";
    server.reset(nvnc_open_unix(path.c_str()));
    if (server) viewer = connect_to(path);
    if (!viewer) wire::throw_errno(ErrorKind::file, "cannot start neatvnc at " + path);
    nvnc_set_name(server.get(), name.c_str());
    nvnc_add_display(server.get(), display.get());
  }

  void run(const std::stop_token& stop) {
    const std::stop_callback wake(stop, [&] { aml_interrupt(loop.get()); });
    while (!stop.stop_requested()) {
      aml_poll(loop.get(), -1);
      const std::lock_guard lock(mutex);
      aml_dispatch(loop.get());
    }
  }

  std::mutex mutex;  ///< For all calls to neatvnc.
  Owned<aml, aml_unref> loop{allocated(aml_new())};
  Owned<nvnc_fb_pool, nvnc_fb_pool_unref> pool{
      allocated(nvnc_fb_pool_new(1, 1, DRM_FORMAT_XRGB8888, 1))};
  Owned<nvnc_display, nvnc_display_unref> display{allocated(nvnc_display_new(0, 0))};
  Owned<nvnc, nvnc_close> server;
  wire::Descriptor viewer;
  std::jthread thread;
};

VncEncoder::VncEncoder(const std::string& name, const Image& picture)
    : impl_(std::make_unique<Impl>(name)) {
  const Box all = Box::of(picture.size());
  show(picture, {&all, 1});
  impl_->thread = std::jthread([this](const std::stop_token& stop) { impl_->run(stop); });
}

// neatvnc's workers may still be encoding, and it has no way to wait for them. The process is about
// to end, so all that they use stays as it is.
VncEncoder::~VncEncoder() {
  impl_->thread = {};
  static_cast<void>(impl_.release());  // NOLINT(bugprone-unused-return-value)
}

Stream VncEncoder::stream() const {
  return Stream(impl_->viewer.get());
}

void VncEncoder::show(const Image& picture, std::span<const Box> damage) {
  if (damage.empty()) return;
  pixman_region16 region;
  pixman_region_init(&region);
  for (const Box& box : damage)
    pixman_region_union_rect(&region, &region, box.left, box.top, box.width(), box.height());

  const auto [width, height] = picture.size();
  const std::lock_guard lock(impl_->mutex);
  nvnc_fb_pool_resize(impl_->pool.get(), narrow(width), narrow(height), DRM_FORMAT_XRGB8888,
                      narrow(width));
  const FrameBuffer buffer = filled(nvnc_fb_pool_acquire(impl_->pool.get()), picture);
  nvnc_display_feed_buffer(impl_->display.get(), buffer.get(), &region);
  pixman_region_fini(&region);
  aml_interrupt(impl_->loop.get());
}

void VncEncoder::set_cursor(const PointerShape& shape) {
  const std::uint16_t width = narrow(shape.image.size().width);
  const std::uint16_t height = narrow(shape.image.size().height);
  const std::lock_guard lock(impl_->mutex);
  const FrameBuffer buffer =
      filled(nvnc_fb_new(width, height, DRM_FORMAT_ARGB8888, width), shape.image);
  nvnc_set_cursor(impl_->server.get(), buffer.get(), width, height, narrow(shape.hotspot.x),
                  narrow(shape.hotspot.y), true);
  aml_interrupt(impl_->loop.get());
}

void VncEncoder::send_clipboard(const std::string& latin1) {
  const std::lock_guard lock(impl_->mutex);
  nvnc_send_cut_text(impl_->server.get(), latin1.data(), static_cast<std::uint32_t>(latin1.size()));
  aml_interrupt(impl_->loop.get());
}

}  // namespace trapeze::share
