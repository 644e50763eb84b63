#include <rasterizer/vector_target.h>
#include <wire/batch.h>
#include <wire/drawing.h>
#include <wire/mesh.h>
#include <wire/pixels.h>
#include <wire/samples.h>

#include <capnp/dynamic.h>

#include "compositor/random_requests.h"
#include "fuzz/conversation.h"
#include "fuzz/targets.h"
#include "reference/coverage.h"
#include "reference/mesh.h"

namespace trapeze::fuzz {
namespace {

using Kind = capnp::schema::Type;

/// Writes what an application might send, and now and then spoils a field of it.
class Application final : RandomRequests {
 public:
  explicit Application(Bytes choices) {
    dice = reference::Dice(choices);
    rarity = dice.pick({2, 8, 100});
  }

  std::string speak() {
    batch_.add().initHello();
    if (dice.one_in(4)) batch_.add().initSurvive(wire::kKeyBytes);
    const std::array targets{some_surface(), some_surface()};
    for (int steps = 0; dice.loaded() && steps < 24; ++steps) act(targets.at(dice.between(0, 1)));
    for (const SurfaceId target : targets) read(target);
    batch_.add().initScreenshot();

    std::string bytes;
    batch_.send([&](std::span<iovec> pieces) {
      for (const auto [start, size] : pieces) bytes.append(static_cast<const char*>(start), size);
    });
    return bytes;
  }

 private:
  void act(SurfaceId target) {
    switch (dice.between(0, 8)) {
      case 0:
        return show(target);
      case 1:
        return use_kept_shape(target);
      case 2:
      case 3:
        // A request of any kind but those that would only wait.
        if (auto any = spoil(batch_.add(), 6);
            any.isWatch() || any.isFollow() || any.isAwaitIdle() || any.isTick())
          any.setSync();
        return;
      case 4:
        return dice.one_in(4) ? write_samples(target) : draw_mesh(target);
      default:
        return draw(target, request(size_of(target)));
    }
  }

  void draw(SurfaceId target, Composite drawing) {
    drawing.target = target;
    drawing.area = Box::of(size_of(target));
    auto out = batch_.add().initComposite();
    dice.one_in(2) ? wire::encode(drawing, out) : wire::encode_briefly(drawing, out);
    if (drawing.depth == Depth::eight && drawing.stripes == Stripes::none && dice.one_in(2))
      outline(size_of(target), out.initOutline());
    if (dice.one_in(4)) spoil(out, 1);
    out.setMode(protocol::Mode::PRECISE);
  }

  void draw_mesh(SurfaceId target) {
    const SurfaceId texture = dice.one_in(3) ? SurfaceId::none : some_surface();
    auto out = batch_.add().initDrawMesh();
    wire::MeshEncoder().encode(reference::RandomMesh(dice, size_of(target)).on(target, texture),
                               out);
    if (dice.one_in(4)) spoil(out, 1);
    if (auto bytes = out.getVertices(); bytes.size() > 0 && dice.one_in(8))
      bytes[dice.between(0, static_cast<int>(bytes.size()) - 1)] = dice.channel();
  }

  void write_samples(SurfaceId target) {
    std::vector<SampleWrite> writes(dice.between(0, 40));
    for (auto& [x, y, color, samples] : writes) {
      x = static_cast<std::uint16_t>(dice.between(0, 1));
      color = premultiply(dice.color());
      samples.words.at(dice.between(0, 3)) = std::uint64_t{dice.channel()} << dice.between(0, 56);
    }
    wire::encode(target, writes, batch_.add().initWriteSamples());
  }

  void outline(Size size, protocol::Outline::Builder out) {
    std::vector<reference::Contour> polygon(dice.between(1, 2));
    for (reference::Contour& contour : polygon) {
      for (int corners = dice.between(1, 9); corners > 0; --corners)
        contour.push_back(dice.one_in(rarity) ? FixedPoint{dice.extreme(), dice.extreme()}
                                              : dice.corner(size));
    }
    const reference::OwnedOutline owned(polygon, up_to(FillRule::evenodd), dice.one_in(4) ? 1 : 0);
    dice.one_in(2) ? wire::OutlineEncoder().encode(*owned.get(), number(9), out)
                   : wire::encode_plainly(*owned.get(), out);
    if (dice.one_in(8)) spoil(out, 1);
  }

  void use_kept_shape(SurfaceId target) {
    Composite drawing = request(size_of(target));
    const std::span<const Trapezoid> list = trapezoids;
    auto out = batch_.add().initExtendShape();
    out.setShape(1);
    wire::encode(list, out.initTrapezoids(wire::flat_size(list)));
    drawing.geometry = ShapeId{1};
    draw(target, drawing);
  }

  void show(SurfaceId target) {
    auto window = batch_.add().initConfigureWindow();
    window.setSurface(static_cast<std::uint32_t>(target));
    spoil(window, dice.between(0, 4));
    if (dice.one_in(4)) {
      auto saved = batch_.add().initRestore(1)[0];
      saved.setSurface(static_cast<std::uint32_t>(target));
      spoil(saved, dice.between(0, 4));
    }
    batch_.add().setPresent(static_cast<std::uint32_t>(target));
  }

  void read(SurfaceId target) {
    auto out = batch_.add().initReadPixels();
    out.setSurface(static_cast<std::uint32_t>(target));
    out.setWidth(size_of(target).width);
    out.setHeight(size_of(target).height);
  }

  SurfaceId some_surface() override {
    const Image pixels = image();
    sizes_.push_back(pixels.size());
    const auto id = static_cast<std::uint32_t>(sizes_.size());
    auto create = batch_.add().initCreateSurface();
    create.setSurface(id);
    create.setWidth(pixels.size().width);
    create.setHeight(pixels.size().height);
    create.setFormat(static_cast<protocol::Format>(pixels.format()));
    create.setSeamless(pixels.format() == Format::argb32 && dice.one_in(3));
    auto write = batch_.add().initWritePixels();
    write.setSurface(id);
    encode(pixels, write.initPixels());
    return SurfaceId{id};
  }

  void keep(GlyphId id, const Image& coverage) override {
    auto out = batch_.add().initWriteGlyph();
    out.setGlyph(static_cast<std::uint32_t>(id));
    encode(coverage, out.initPixels());
  }

  Size size_of(SurfaceId id) const { return sizes_.at(static_cast<std::size_t>(id) - 1); }

  static void encode(const Image& pixels, protocol::Pixels::Builder out) {
    const wire::Band all{pixels.size(), pixels.format(), 0, pixels.size().height};
    wire::copy_pixels(pixels.view(), wire::encode_inline(all, out));
  }

  // The schema says what fields there are, so a new one is spoilt with no change here.
  template <typename Builder>
  Builder spoil(Builder out, int count) {
    spoil_fields(out, count);
    return out;
  }

  void spoil_fields(capnp::DynamicStruct::Builder out, int count) {
    const auto fields = out.getSchema().getFields();
    for (int i = 0; i < count; ++i) {
      const auto field = fields[dice.between(0, static_cast<int>(fields.size()) - 1)];
      const capnp::Type type = field.getType();
      if (type.isStruct()) {
        spoil_fields((out.has(field) ? out.get(field) : out.init(field)).as<capnp::DynamicStruct>(),
                     count);
      } else if (type.isList() || type.isData()) {
        out.init(field, dice.between(0, 30));
      } else {
        out.set(field, any_value(type));
      }
    }
  }

  capnp::DynamicValue::Reader any_value(capnp::Type type) {
    const auto whole = [&] { return dice.one_in(4) ? dice.extreme().raw : dice.between(-1, 4); };
    switch (type.which()) {
      case Kind::VOID:
        return capnp::VOID;
      case Kind::BOOL:
        return dice.one_in(2);
      case Kind::INT32:
        return whole();
      case Kind::UINT16:
        return static_cast<std::uint16_t>(whole());
      case Kind::FLOAT64:
        return dice.pick({number(90), std::nan(""), HUGE_VAL});
      case Kind::TEXT:
        return dice.pick({"", "a", "Tab", "\xff\x1b[2J"});
      case Kind::ENUM:
        return capnp::DynamicEnum(type.asEnum(), static_cast<std::uint16_t>(dice.between(0, 15)));
      default:
        return static_cast<std::uint32_t>(whole());
    }
  }

  wire::RequestBatch batch_;
  std::vector<Size> sizes_;  // By id, from 1.
};

}  // namespace

bool stream(Bytes input) {
  return converse({input.begin(), input.end()}, wire::Role::application).welcomed;
}

bool requests(Bytes input) {
  const std::string bytes = Application(input).speak();
  const auto answers_on = [&](std::string_view vector_target) {
    rasterizer::cap_vector_target(vector_target);
    return converse(bytes, wire::Role::control);
  };
  const Answers scalar = answers_on(rasterizer::kVectorTargets.front());
  const Answers vector = answers_on(rasterizer::kVectorTargets.back());
  require(scalar.pixels == vector.pixels, "every instruction set draws the same bytes");
  return vector.errors == 0;
}

}  // namespace trapeze::fuzz
