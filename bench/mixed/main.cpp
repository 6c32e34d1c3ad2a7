// mixed FAMILY FILE SECONDS: solves an instance within so much processor time, and prints one line of JSON.
#include <ctime>
#include <fstream>
#include <iostream>
#include <sstream>

#include "model.hh"

namespace Mixed {

Instance::Instance(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot open " + path);
  for (std::string line; std::getline(file, line);) {
    std::istringstream in(line);
    std::string word;
    if (!(in >> word)) continue;
    Numbers& numbers = lines.emplace(word, Numbers())->second;
    for (int number = 0; in >> number;) numbers.push_back(number);
    if (!in.eof()) throw std::runtime_error("a line \"" + word + "\" has something that is no whole number");
  }
}

std::vector<Numbers> Instance::all(const std::string& word) const {
  std::vector<Numbers> found;
  for (auto [line, end] = lines.equal_range(word); line != end; ++line) found.push_back(line->second);
  return found;
}

Numbers Instance::list(const std::string& word) const {
  if (lines.count(word) == 0) throw std::runtime_error("the instance has no line \"" + word + "\"");
  return lines.lower_bound(word)->second;
}

ReferenceGraph Instance::graph(const std::string& prefix) const {
  const Numbers tails = list(prefix + "from"), heads = list(prefix + "to");
  ReferenceGraph::EdgeList edges;
  for (const int tail : tails) edges.emplace_back(tail, heads.at(edges.size()));
  const auto make = number(prefix + "directed") != 0 ? ReferenceGraph::directed : ReferenceGraph::undirected;
  return make(number(prefix + "nodes"), edges);
}

namespace {

double processorSeconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// The JSON fields of a solution.
std::string describe(const Model& solution) {
  Numbers items;
  for (const IntVar& image : solution.mapping) items.push_back(image.val());
  const bool isMapping = !items.empty();
  for (const GraphVar& x : solution.graphs)
    for (const int item : solution.reportsNodes ? x.glb().nodes() : x.glb().edges())
      if (!isMapping) items.push_back(item);
  std::ostringstream out;
  out << solution.objective.val() << ", \""
      << (isMapping               ? "mapping"
          : solution.reportsNodes ? "nodes"
                                  : "edges")
      << "\": [";
  for (const int& item : items) out << (&item == items.data() ? "" : ", ") << item;
  out << ']';
  return out.str();
}

void solve(const Family& family, const Instance& instance, double seconds) {
  Model model(family.goal);
  family.post(model, instance);
  switch (family.goal) {
    case Model::Goal::Least: minimize(model, model.objective); break;
    case Model::Goal::Most: maximize(model, model.objective); break;
    case Model::Goal::Any: satisfy(model);
  }

  // The limit is on processor time, which is dear to ask for: so only when the clock has moved on.
  std::atomic<bool> timeIsUp = false;
  SearchSettings settings;
  settings.interrupt = &timeIsUp;
  settings.progress = [&](const SearchProgress&) { timeIsUp = processorSeconds() >= seconds; };
  SearchRun run(settings);
  std::string best;
  const bool settled = run.branchAndBound(model, [&](Space& solution) {
    best = describe(static_cast<Model&>(solution));
    return true;
  });
  const SearchOutcome outcome = run.finish(settled, best.empty() ? 0 : 1, SearchStatus::Optimal);
  std::cout << R"({"status": ")" << statusName(outcome.status) << R"(", "seconds": )" << processorSeconds()
            << R"(, "search_nodes": )" << outcome.searchNodes << R"(, "objective": )" << (best.empty() ? "null" : best)
            << "}\n";
}

}  // namespace
}  // namespace Mixed

int main(int count, char** words) {
  using namespace Mixed;
  try {
    // A fourth argument, the way in which to state the problem, can only be the plain one.
    for (const Family& family : families())
      if ((count == 4 || count == 5) && family.name == std::string(words[1])) {
        solve(family, Instance(words[2]), std::stod(words[3]));
        return 0;
      }
    std::cerr << "usage: mixed FAMILY FILE SECONDS, where FAMILY is one of";
    for (const Family& family : families()) std::cerr << ' ' << family.name;
    std::cerr << '\n';
  } catch (const std::exception& error) {
    std::cerr << "mixed: " << error.what() << '\n';
  }
  return 2;
}
