#include <gecode/graph/exception.hh>
#include <gecode/graph/map.hh>
#include <sstream>

#include "core/algorithm/kernels.hh"
#include "core/algorithm/scratch.hh"
#include "core/var/space-array.hh"

#include "core/var/thread-share.hh"

namespace Gecode {

namespace Graphs {

namespace {

/// Up to this many values, copying a bitset is as cheap as anything else.
constexpr int narrowValues = 256;

/// The longest list that a row becomes, where values are many.
int listLimit(int values) { return std::max(32, wordsFor(values) / 2); }

struct Survivors {
  std::vector<int> values;
};

}  // namespace

/// Owns what a variable keeps outside its space. A clone shares the table of bitsets until either side writes.
class GECODE_GRAPH_HIDDEN MapVarImp::Store : public LocalObject {
 public:
  using Table = std::vector<std::shared_ptr<std::vector<Word>>>;

  explicit Store(Space& home) : LocalObject(home) { home.notice(*this, AP_DISPOSE); }
  Store(Space& home, Store& other) : LocalObject(home, other), context(other.context), table(other.table) {
    other.ownsTable = false;
  }
  Actor* copy(Space& home) override { return new (home) Store(home, *this); }
  size_t dispose(Space& home) override {
    home.ignore(*this, AP_DISPOSE);
    context.~ThreadShare();
    table.~shared_ptr();
    return sizeof(*this);
  }

  Word* unshare(int node) {
    if (!std::exchange(ownsTable, true)) table = std::make_shared<Table>(*table);
    auto& row = (*table)[node];
    row = std::make_shared<std::vector<Word>>(*row);
    return row->data();
  }

  /// After unshare(model).
  void share(int node, int model) { (*table)[node] = (*table)[model]; }

  ThreadShare context;
  std::shared_ptr<Table> table;

 private:
  bool ownsTable = false;
};

bool MapVarImp::isNarrow() const { return values <= narrowValues; }

void MapVarImp::allocate(Space& home) {
  rows = spaceArray<Row>(home, nodes);
  fixed = spaceArray<int>(home, nodes);
}

MapVarImp::MapVarImp(Space& home, int nodes, int values)
    : SetVarImpBase(home), store(new (home) Store(home)), nodes(nodes), values(values) {
  allocate(home);
  const std::size_t words = wordsFor(values);
  if (isNarrow()) {
    Word* const block = spaceArray<Word>(home, nodes * words);
    for (int node = 0; node < nodes; node++) {
      rows[node] = {{block + node * words}, values, Row::Form::OwnBits};
      fillBits(rows[node].bits, values);
    }
  } else {
    const auto all = std::make_shared<std::vector<Word>>(words);
    fillBits(all->data(), values);
    store->table = std::make_shared<Store::Table>(nodes, all);
    std::fill_n(rows, nodes, Row{{all->data()}, values, Row::Form::SharedBits});
  }
  if (values == 1)
    for (; fixedCount < nodes; fixedCount++) fixed[fixedCount] = fixedCount;
}

MapVarImp::MapVarImp(Space& home, MapVarImp& other)
    : SetVarImpBase(home, other),
      store(static_cast<Store*>(other.store->fwd(home))),
      matched(other.matched),
      lookedAhead(other.lookedAhead == nullptr ? nullptr : other.lookedAhead->fwd(home)),
      nodes(other.nodes),
      values(other.values),
      fixedCount(other.fixedCount) {
  allocate(home);
  std::copy_n(other.fixed, fixedCount, fixed);
  if (nodes == 0) return;
  if (isNarrow()) {
    const std::size_t words = wordsFor(values);
    Word* const block = spaceArray<Word>(home, nodes * words);
    std::copy_n(other.rows[0].bits, nodes * words, block);
    for (int node = 0; node < nodes; node++)
      rows[node] = {{block + node * words}, other.rows[node].size, Row::Form::OwnBits};
    return;
  }
  std::size_t listed = 0;
  for (int node = 0; node < nodes; node++) {
    Row& row = other.rows[node];
    if (row.form == Row::Form::List)
      listed += row.size;
    else
      row.form = Row::Form::SharedBits;
  }
  int* pool = spaceArray<int>(home, listed);
  for (int node = 0; node < nodes; node++) {
    Row& row = rows[node] = other.rows[node];
    if (row.form != Row::Form::List) continue;
    row.list = pool;
    for (int at = 0; at < row.size; at++) *pool++ = other.rows[node].list[at];
  }
}

MapVarImp* MapVarImp::clone(Space& home) { return new (home) MapVarImp(home, *this); }

void MapVarImp::setContext(MapContext context) {
  const auto shared = std::make_shared<const MapContext>(std::move(context));
  store->context = ThreadShare(shared);
  matched = shared.get();
}

Word* MapEdit::writable(int node) {
  MapVarImp::Row& row = f.rows[node];
  if (row.form == MapVarImp::Row::Form::SharedBits) {
    row.bits = f.store->unshare(node);
    row.form = MapVarImp::Row::Form::OwnBits;
  }
  return row.bits;
}

void MapEdit::makeList(int node, const int* sorted, int size) {
  MapVarImp::Row& row = f.rows[node];
  row.list = spaceArray<int>(home, size);
  row.form = MapVarImp::Row::Form::List;
  std::copy_n(sorted, size, row.list);
}

bool MapEdit::resized(int node, int size) {
  MapVarImp::Row& row = f.rows[node];
  if (size == row.size) return true;
  row.size = size;
  if (size == 0) {
    emptied = true;
    return false;
  }
  changedNode = changedNode == nothing || changedNode == node ? node : several;
  if (size == 1) f.fixed[f.fixedCount++] = node;
  if (!f.isNarrow() && row.form != MapVarImp::Row::Form::List && size <= listLimit(f.values)) {
    const MapDomain left = f.domain(node);
    std::vector<int>& survivors = scratch<Survivors>().values;
    survivors.assign(left.begin(), left.end());
    makeList(node, survivors.data(), size);
  }
  return true;
}

/// A bitset row meets `images`, or with all bits of `flip` set, their complement.
bool MapEdit::combine(int node, BitSpan images, Word flip) {
  const int words = wordsFor(f.values);
  const Word* const given = images.words();
  const int size = withBestKernels([&, bits = f.rows[node].bits] {
    int left = 0;
    for (int at = 0; at < words; at++) left += countBits(bits[at] & (given[at] ^ flip));
    return left;
  });
  if (size == f.rows[node].size) return true;
  if (!f.isNarrow() && size <= listLimit(f.values)) {
    std::vector<int>& survivors = scratch<Survivors>().values;
    survivors.clear();
    for (int at = 0; at < words; at++)
      for (Word word = f.rows[node].bits[at] & (given[at] ^ flip); word != 0; word &= word - 1)
        survivors.push_back(at * wordBits + lowestBit(word));
    makeList(node, survivors.data(), size);
    return resized(node, size);
  }
  Word* const bits = writable(node);
  for (int at = 0; at < words; at++) bits[at] &= given[at] ^ flip;
  return resized(node, size);
}

/// A list row keeps the values that are, or are not, in `images`.
bool MapEdit::sift(int node, const MapDomain& images, bool kept) {
  const MapVarImp::Row& row = f.rows[node];
  const int* const end =
      std::remove_if(row.list, row.list + row.size, [&](int value) { return images.contains(value) != kept; });
  return resized(node, static_cast<int>(end - row.list));
}

bool MapEdit::remove(int node, const MapDomain& images) {
  if (f.rows[node].form == MapVarImp::Row::Form::List) return sift(node, images, false);
  if (!images.isList()) return combine(node, images.bits(), ~Word{0});
  int size = f.rows[node].size;
  for (const int value : images) {
    if (!f.domain(node).contains(value)) continue;
    writable(node)[wordOf(value)] &= ~maskOf(value);
    size--;
  }
  return resized(node, size);
}

bool MapEdit::keep(int node, const MapDomain& images) {
  if (f.rows[node].form == MapVarImp::Row::Form::List) return sift(node, images, true);
  if (!images.isList()) return combine(node, images.bits(), 0);
  const MapDomain before = f.domain(node);
  std::vector<int>& survivors = scratch<Survivors>().values;
  survivors.clear();
  for (const int value : images)
    if (before.contains(value)) survivors.push_back(value);
  const int size = static_cast<int>(survivors.size());
  if (size == before.size()) return true;
  if (!f.isNarrow() && size <= listLimit(f.values)) {
    makeList(node, survivors.data(), size);
  } else {
    Word* const bits = writable(node);
    std::fill_n(bits, wordsFor(f.values), Word{0});
    for (const int value : survivors) bits[wordOf(value)] |= maskOf(value);
  }
  return resized(node, size);
}

bool MapEdit::keepForAll(const std::vector<int>& nodes, const MapDomain& images) {
  using Form = MapVarImp::Row::Form;
  int model = -1;
  const Word* before = nullptr;
  for (const int node : nodes) {
    MapVarImp::Row& row = f.rows[node];
    if (row.form != Form::SharedBits || row.bits != before) {
      before = row.form == Form::SharedBits ? row.bits : nullptr;
      model = node;
      if (!keep(node, images)) return false;
    } else if (MapVarImp::Row& kept = f.rows[model]; kept.form == Form::List) {
      makeList(node, kept.list, kept.size);
      resized(node, kept.size);
    } else if (kept.bits != before) {
      f.store->share(node, model);
      kept.form = Form::SharedBits;
      row.bits = kept.bits;
      resized(node, kept.size);
    }
  }
  return true;
}

ModEvent MapEdit::commit() {
  if (emptied) return f.fail(home);
  if (!changed()) return ME_MAP_NONE;
  MapDelta delta(std::exchange(changedNode, nothing));
  const bool newlyFixed = std::exchange(fixedBefore, f.fixedCount) != f.fixedCount;
  return f.notify(home, f.assigned() ? ME_MAP_VAL : newlyFixed ? ME_MAP_FIXED : ME_MAP_DOM, delta);
}

}  // namespace Graphs

MapVar::MapVar(Space& home, int nodes, int values) {
  if (nodes < 0 || values < 0 || nodes > Int::Limits::max || values > Int::Limits::max)
    throw Graphs::OutOfLimits("MapVar");
  x = new (home) Graphs::MapVarImp(home, nodes, values);
  if (nodes > 0 && values == 0) home.fail();
}

ModEvent MapView::assign(Space& home, int node, int image) { return keep(home, node, Graphs::MapDomain(&image, 1)); }
ModEvent MapView::remove(Space& home, int node, int image) { return remove(home, node, Graphs::MapDomain(&image, 1)); }

ModEvent MapView::remove(Space& home, int node, const Graphs::MapDomain& images) {
  Graphs::MapEdit edit(home, *this);
  edit.remove(node, images);
  return edit.commit();
}

ModEvent MapView::keep(Space& home, int node, const Graphs::MapDomain& images) {
  Graphs::MapEdit edit(home, *this);
  edit.keep(node, images);
  return edit.commit();
}

std::ostream& operator<<(std::ostream& out, const MapVar& f) {
  std::string text;
  for (int node = 0; node < f.nodeCount(); node++) {
    std::string images;
    const char* separator = "";
    for (const int value : f.domain(node)) images += std::exchange(separator, ", ") + f.valueName(value);
    text += (node > 0 ? ", " : "") + f.nodeName(node) + "->" + (f.fixed(node) ? images : "{" + images + "}");
  }
  return out << "{" + text + "}";
}

}  // namespace Gecode
