#include <array>
#include <gecode/graph/trace.hh>

namespace Gecode {

using namespace Graphs;

namespace {

std::array<BitSpan, 4> boundsOf(GraphView x) {
  return {x.glb().nodes(), x.lub().nodes(), x.glb().edges(), x.lub().edges()};
}

std::size_t wordsPerNode(MapView f) { return wordsFor(f.valueCount()); }

template <class Recorder>
std::ostream& startLine(std::ostream& out, const char* type, const char* event, const Recorder& recorder) {
  out << "trace<" << type << ">::" << event << "(id:" << recorder.id();
  if (recorder.group().in()) out << ",g:" << recorder.group().id();
  return out << ")";
}

template <class Recorder>
void writeSlack(std::ostream& out, const char* type, const char* event, const Recorder& recorder) {
  startLine(out, type, event, recorder) << " slack: " << recorder.slack().current() << " of "
                                        << recorder.slack().initial() << std::endl;
}

template <class Recorder>
void writeStart(std::ostream& out, const char* type, const Recorder& recorder) {
  startLine(out, type, "init", recorder) << " slack: " << recorder.slack().initial() << std::endl;
}

}  // namespace

void wait(Home home, GraphVar x, std::function<void(Space&)> then) { wait(home, GraphVarArgs{x}, std::move(then)); }

void wait(Home home, const GraphVarArgs& x, std::function<void(Space&)> then) {
  if (!then) throw InvalidFunction("wait");
  GECODE_POST;
  ViewArray<GraphView> views(home, x);
  GECODE_ES_FAIL(NaryWait<GraphView>::post(home, views, std::move(then)));
}

void wait(Home home, MapVar f, std::function<void(Space&)> then) {
  if (!then) throw InvalidFunction("wait");
  GECODE_POST;
  GECODE_ES_FAIL(UnaryWait<MapView>::post(home, f, std::move(then)));
}

TracedDomain::TracedDomain(Space& home, GraphView x) {
  for (const BitSpan bound : boundsOf(x)) size += bound.wordCount();
  bits = home.alloc<Word>(size + 1);
  prune(home, x, {});
}

TracedDomain::TracedDomain(Space& home, MapView f) : size(f.nodeCount() * wordsPerNode(f)) {
  bits = home.alloc<Word>(size + 1);
  prune(home, f, {});
}

void TracedDomain::update(Space& home, const TracedDomain& other) {
  size = other.size;
  bits = home.alloc<Word>(size + 1);
  std::copy_n(other.bits, size, bits);
}

void TracedDomain::prune(Space&, GraphView x, const Delta&) {
  Word* next = bits;
  for (const BitSpan bound : boundsOf(x)) next = std::copy_n(bound.words(), bound.wordCount(), next);
}

void TracedDomain::prune(Space&, MapView f, const Delta&) {
  std::fill_n(bits, size, 0);
  for (int node = 0; node < f.nodeCount(); node++)
    for (const int image : f.domain(node)) bits[node * wordsPerNode(f) + wordOf(image)] |= maskOf(image);
}

unsigned long long TracedDomain::slack(GraphView x) { return x.undecidedCount(); }

unsigned long long TracedDomain::slack(MapView f) {
  unsigned long long images = 0;
  for (int node = 0; node < f.nodeCount(); node++) images += std::max(f.size(node) - 1, 0);
  return images;
}

GraphTraceDelta::GraphTraceDelta(const TracedDomain& before, GraphView x, const Delta&) {
  const std::array changes{&includedNodes, &excludedNodes, &includedEdges, &excludedEdges};
  const std::array<BitSpan, 4> bounds = boundsOf(x);
  const Word* old = before.words();
  for (std::size_t bound = 0; bound < bounds.size(); bound++)
    for (int at = 0; at < bounds[bound].wordCount(); at++)
      for (Word changed = *old++ ^ bounds[bound].words()[at]; changed != 0; changed &= changed - 1)
        changes[bound]->push_back(at * wordBits + lowestBit(changed));
}

MapTraceDelta::MapTraceDelta(const TracedDomain& before, MapView f, const Delta&) {
  for (int node = 0; node < f.nodeCount(); node++)
    for (const int image : BitSpan(before.words() + node * wordsPerNode(f), f.valueCount()))
      if (!f.contains(node, image)) removed.emplace_back(node, image);
}

StdGraphTracer StdGraphTracer::def;

void StdGraphTracer::init(const Space&, const GraphTraceRecorder& recorder) { writeStart(out, "Graph", recorder); }
void StdGraphTracer::fix(const Space&, const GraphTraceRecorder& recorder) {
  writeSlack(out, "Graph", "fix", recorder);
}
void StdGraphTracer::fail(const Space&, const GraphTraceRecorder& recorder) {
  writeSlack(out, "Graph", "fail", recorder);
}
void StdGraphTracer::done(const Space&, const GraphTraceRecorder& recorder) {
  writeSlack(out, "Graph", "done", recorder);
}

void StdGraphTracer::prune(const Space&, const GraphTraceRecorder& recorder, const ViewTraceInfo& cause, int index,
                           GraphTraceDelta& delta) {
  const ReferenceGraph graph = recorder[index].graph();
  startLine(out, "Graph", "prune", recorder) << ": [" << index << "]";
  for (const int node : delta.includedNodes) out << " +" << graph.nodeName(node);
  for (const int edge : delta.includedEdges) out << " +" << graph.edgeName(edge);
  for (const int node : delta.excludedNodes) out << " -" << graph.nodeName(node);
  for (const int edge : delta.excludedEdges) out << " -" << graph.edgeName(edge);
  out << " by " << cause << std::endl;
}

StdMapTracer StdMapTracer::def;

void StdMapTracer::init(const Space&, const MapTraceRecorder& recorder) { writeStart(out, "Map", recorder); }
void StdMapTracer::fix(const Space&, const MapTraceRecorder& recorder) { writeSlack(out, "Map", "fix", recorder); }
void StdMapTracer::fail(const Space&, const MapTraceRecorder& recorder) { writeSlack(out, "Map", "fail", recorder); }
void StdMapTracer::done(const Space&, const MapTraceRecorder& recorder) { writeSlack(out, "Map", "done", recorder); }

void StdMapTracer::prune(const Space&, const MapTraceRecorder& recorder, const ViewTraceInfo& cause, int index,
                         MapTraceDelta& delta) {
  const MapVar f = recorder[index];
  startLine(out, "Map", "prune", recorder) << ":";
  for (const auto& [node, image] : delta.removed) out << ' ' << f.nodeName(node) << "!=" << f.valueName(image);
  out << " by " << cause << std::endl;
}

void trace(Home home, const GraphVarArgs& x, TraceFilter filter, int events, GraphTracer& tracer) {
  GECODE_POST;
  ViewArray<TracedView<GraphView, GraphVar>> views(home, x);
  GECODE_ES_FAIL(GraphTraceRecorder::post(home, views, filter, events, tracer));
}

void trace(Home home, MapVar f, TraceFilter filter, int events, MapTracer& tracer) {
  GECODE_POST;
  ViewArray<TracedView<MapView, MapVar>> views(home, 1);
  views[0] = f;
  GECODE_ES_FAIL(MapTraceRecorder::post(home, views, filter, events, tracer));
}

}  // namespace Gecode
