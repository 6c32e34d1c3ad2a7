#pragma once

#include <gecode/graph/map.hh>
#include <ostream>

#include "core/actor/archive.hh"
#include "core/var/space-array.hh"

namespace Gecode::Graphs {

/// The no-good literal "the image of the node is one of these values".
class ImageLiteral : public NGL {
 public:
  ImageLiteral(Space& home, MapView f, int node, const MapDomain& given)
      : NGL(home), f(f), node(node), values(home, given) {}
  NGL* copy(Space& home) override {
    MapView copied;
    copied.update(home, f);
    return new (home) ImageLiteral(home, copied, node, MapDomain(values.begin(), values.size()));
  }
  size_t dispose(Space& home) override {
    NGL::dispose(home);
    return sizeof(*this);
  }

  void subscribe(Space& home, Propagator& p) override { f.subscribe(home, p, PC_MAP_FIXED); }
  void cancel(Space& home, Propagator& p) override { f.cancel(home, p, PC_MAP_FIXED); }
  void reschedule(Space& home, Propagator& p) override { f.reschedule(home, p, PC_MAP_FIXED); }

  Status status(const Space&) const override {
    const auto possible =
        std::count_if(values.begin(), values.end(), [&](int value) { return f.contains(node, value); });
    return possible == 0 ? FAILED : possible == f.size(node) ? SUBSUMED : NONE;
  }
  ExecStatus prune(Space& home) override {
    return me_failed(f.remove(home, node, MapDomain(values.begin(), values.size()))) ? ES_FAILED : ES_OK;
  }

 private:
  MapView f;
  int node;
  SpaceNumbers values;
};

/// Splits the images of a node into one to try, those that a look-ahead has settled, and the rest, which may come in
/// two halves. An alternative that is known to be empty is left out.
class MapChoice : public Choice {
 public:
  enum class Kind { Image, Settled, LowerHalf, Rest };

  /// The lower half is the values up to `middle`, unless that is -1.
  MapChoice(const Brancher& brancher, int node, int image, std::vector<int> settled = {}, std::uint64_t count = 0,
            bool last = false, int middle = -1)
      : Choice(brancher, 1 + (count > 0 ? 1 : 0) + (middle >= 0 ? 1 : 0) + (last ? 0 : 1)),
        node(node),
        image(image),
        count(count),
        middle(middle),
        done(std::move(settled)) {
    done.insert(std::lower_bound(done.begin(), done.end(), image), image);
  }
  /// The whole space is settled.
  MapChoice(const Brancher& brancher, std::uint64_t count) : Choice(brancher, 1), count(count) {}

  MapChoice(const Brancher& brancher, Archive& archive) : Choice(brancher, archive.get()) {
    unsigned high = 0, low = 0;
    archive >> node >> image >> middle >> high >> low;
    count = std::uint64_t{high} << 32 | low;
    done = readList(archive);
  }
  void archive(Archive& archive) const override {
    Choice::archive(archive);
    archive << alternatives() << node << image << middle << static_cast<unsigned>(count >> 32)
            << static_cast<unsigned>(count);
    writeList(archive, done);
  }

  Kind kind(unsigned alternative) const {
    if (node < 0 || (alternative == 1 && count > 0)) return Kind::Settled;
    if (alternative == 0) return Kind::Image;
    return alternative + 1 < alternatives() ? Kind::LowerHalf : Kind::Rest;
  }

  /// For all kinds but Settled.
  ExecStatus commit(Space& home, MapView f, unsigned alternative) const {
    if (alternative == 0) return me_failed(f.assign(home, node, image)) ? ES_FAILED : ES_OK;
    if (middle >= 0) {
      const std::vector<int> lower = lowerHalf(f);
      GECODE_ME_CHECK(kind(alternative) == Kind::LowerHalf ? f.keep(home, node, MapDomain(lower))
                                                           : f.remove(home, node, MapDomain(lower)));
    }
    return me_failed(f.remove(home, node, MapDomain(done))) ? ES_FAILED : ES_OK;
  }

  /// The refuted images count as tried with the first, so that no-goods remember them.
  NGL* literal(Space& home, MapView f, unsigned alternative) const {
    if (kind(alternative) == Kind::LowerHalf) return new (home) ImageLiteral(home, f, node, MapDomain(lowerHalf(f)));
    if (kind(alternative) != Kind::Image) return nullptr;
    return new (home) ImageLiteral(home, f, node, count > 0 ? MapDomain(&image, 1) : MapDomain(done));
  }

  void print(MapView f, unsigned alternative, std::ostream& out) const {
    if (kind(alternative) == Kind::Settled) {
      out << "look-ahead: " << count << (count == 1 ? " match" : " matches");
      return;
    }
    out << f.nodeName(node) << (alternative == 0 ? " = " : " != ") << f.valueName(image);
    if (alternative > 0 && done.size() > 1) out << " and " << done.size() - 1 << " more";
    if (alternative > 0 && middle >= 0)
      out << (kind(alternative) == Kind::Rest ? ", after " : ", up to ") << f.valueName(middle);
  }

  int node = -1, image = -1;
  /// The matches of the settled images.
  std::uint64_t count = 0;

 private:
  std::vector<int> lowerHalf(MapView f) const {
    const MapDomain domain = f.domain(node);
    return {domain.begin(), std::find_if(domain.begin(), domain.end(), [&](int value) { return value > middle; })};
  }

  int middle = -1;
  /// The image and the settled images, sorted.
  std::vector<int> done;
};

}  // namespace Gecode::Graphs
