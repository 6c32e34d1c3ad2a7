#include <gecode/graph/bio/running.hh>
#include <gecode/graph/bits.hh>
#include <ostream>

#include "bio/network/text.hh"
#include "bio/query/answer-json.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {

namespace {

/// An explanation is a courtesy, which must not take much longer than the answer did.
constexpr std::uint64_t nodesForExplanation = 2000;
constexpr double secondsForExplanation = 1;
constexpr std::size_t mostIdsInExplanation = 6;

bool isAnswer(const Witness& witness) {
  return witness.outcome.status != SearchStatus::None && witness.outcome.status != SearchStatus::Unknown;
}

/// The settings of a search that serves another, of which so much is spent.
SearchSettings remainderOf(SearchSettings settings, double seconds, std::uint64_t nodes) {
  settings.timeLimit = std::max(0.0, settings.timeLimit - seconds);
  settings.nodeLimit -= std::min(settings.nodeLimit, nodes);
  settings.shard = {};
  settings.progress = nullptr;
  settings.explorer = nullptr;
  return settings;
}

/// Those of `nodes` that are in the sorted list, with twins taken together.
std::vector<int> sharedWith(const Network& network, const std::vector<int>& nodes, const std::vector<int>& sorted) {
  std::vector<int> shared;
  for (const int node : nodes)
    if (std::binary_search(sorted.begin(), sorted.end(), node)) shared.push_back(network.forwardTwin(node));
  Graphs::sortUnique(shared);
  return shared;
}

std::string someIds(const Network& network, const std::vector<int>& nodes) {
  std::vector<std::string_view> ids;
  for (std::size_t i = 0; i < std::min(nodes.size(), mostIdsInExplanation); i++) ids.push_back(network.id(nodes[i]));
  const std::size_t more = nodes.size() - ids.size();
  return Graphs::joined(ids) + (more > 0 ? " and " + std::to_string(more) + " more" : "");
}

/// The transforms of an answer, and the genes that its nodes may depend on.
std::vector<int> candidatesOf(const Network& network, const std::vector<int>& answer) {
  Graphs::Bitset seen(network.nodeCount());
  std::vector<int> pending, candidates;
  const auto reach = [&](int node) {
    if (!seen.contains(node)) pending.push_back(node);
    seen.add(node);
  };
  for (const int node : answer) {
    reach(node);
    if (network.isA(node, NodeType::Transform)) candidates.push_back(network.forwardTwin(node));
  }
  while (!pending.empty()) {
    const int node = pending.back();
    pending.pop_back();
    if (network.isA(node, NodeType::Gene)) candidates.push_back(node);
    if (network.type(node) == NodeType::Compound) continue;
    for (const Graphs::Neighbour from : network.graph().in(node))
      if (network.role(from.edge) != EdgeRole::Plain) reach(from.node);
  }
  Graphs::sortUnique(candidates);
  return candidates;
}

Graphs::Json idsAsJson(const Network& network, const std::vector<int>& nodes) {
  Graphs::Json ids = Graphs::Json::array();
  for (const int node : nodes) ids.push_back(network.id(node));
  return ids;
}

}  // namespace

std::string explainIdle(const Network& network, const IdleNodes& idle, const Question& question,
                        const SearchSettings& settings, const SearchOutcome& spent) {
  IdleNodes knockOuts = idle;
  knockOuts.blocked.clear();
  const std::vector<int> lost = knockOuts.all();
  SearchSettings brief = remainderOf(settings, spent.seconds, spent.searchNodes);
  brief.nodeLimit = std::min(brief.nodeLimit, nodesForExplanation + spent.searchNodes);
  brief.timeLimit = std::min(brief.timeLimit / 2, secondsForExplanation + spent.seconds);

  bool certain = true;
  if (!idle.blocked.empty()) {
    const Witness witness = question(lost, brief);
    if (isAnswer(witness))
      return "there is an answer with " + someIds(network, sharedWith(network, witness.nodes, idle.blocked)) +
             ", whose flux bounds are both 0 (--keep-blocked)";
    certain = witness.outcome.status == SearchStatus::None;
  }
  if (!lost.empty()) {
    const Witness witness = question(idle.blocked, brief);
    if (isAnswer(witness))
      return "without the knock-outs there is an answer, with " +
             someIds(network, sharedWith(network, witness.nodes, lost));
  }
  return certain ? "" : "reactions whose flux bounds are both 0 are left out (--keep-blocked)";
}

EssentialAnswer findEssential(const Network& network, const RunningOptions& options, const Question& question,
                              const SearchSettings& settings) {
  if (settings.shard.count > 1) throw InputError("the search for what is essential cannot be cut into shards");
  const SearchRun run(settings);
  std::uint64_t searchNodes = 0;
  const auto ask = [&](const std::vector<int>& leftOut) {
    Witness witness = question(leftOut, remainderOf(settings, run.seconds(), searchNodes));
    searchNodes += witness.outcome.searchNodes;
    run.token().countNodes(witness.outcome.searchNodes);
    return witness;
  };

  EssentialAnswer answer;
  answer.network = network;
  const IdleNodes idle = idleNodes(network, options);
  const Witness first = ask(idle.all());
  if (!isAnswer(first)) {
    answer.outcome = first.outcome;
    return answer;
  }
  answer.witness = first.nodes;
  std::vector<std::vector<int>> known{first.nodes};
  RunningOptions without = options;
  without.knockedOut.push_back(0);
  for (const int candidate : candidatesOf(network, first.nodes)) {
    if (run.stopped()) {
      answer.undecided.push_back(candidate);
      continue;
    }
    without.knockedOut.back() = candidate;
    const std::vector<int> leftOut = idleNodes(network, without).all();
    const auto survives = [&](const std::vector<int>& nodes) { return sharedWith(network, nodes, leftOut).empty(); };
    if (std::any_of(known.begin(), known.end(), survives)) continue;
    Witness witness = ask(leftOut);
    if (isAnswer(witness))
      known.push_back(std::move(witness.nodes));
    else if (witness.outcome.status == SearchStatus::Unknown)
      answer.undecided.push_back(candidate);
    else
      (network.isA(candidate, NodeType::Gene) ? answer.genes : answer.reactions).push_back(candidate);
  }
  // Asking records the limit, if one has passed, for the outcome's note.
  if (!answer.undecided.empty()) run.stopped();
  answer.outcome = run.finish(answer.undecided.empty(), 1, SearchStatus::Complete);
  return answer;
}

void EssentialAnswer::writeText(std::ostream& out) const {
  const std::string note = outcome.note.empty() ? "" : ": " + outcome.note;
  if (outcome.count == 0) {
    out << (outcome.status == SearchStatus::None ? "No answer even with all genes and reactions, proved"
                                                 : "Unknown whether there is an answer")
        << note << ".\n";
    return;
  }
  out << Graphs::counted(genes.size(), "essential gene") << " and "
      << Graphs::counted(reactions.size(), "essential reaction")
      << (undecided.empty() ? ", proved to be all" : " so far") << note << ".\n";
  for (const auto& [heading, nodes] :
       {std::pair{"Genes", &genes}, {"Reactions", &reactions}, {"Undecided", &undecided}}) {
    if (!nodes->empty()) out << '\n' << heading << ":\n";
    for (const int node : *nodes) {
      out << "  " << network.id(node);
      if (network.name(node) != network.id(node)) out << "  " << network.name(node);
      out << '\n';
    }
  }
}

void EssentialAnswer::writeJson(std::ostream& out) const {
  Graphs::Json solutions = Graphs::Json::array();
  if (outcome.count > 0) {
    solutions.push_back({{"genes", idsAsJson(network, genes)}, {"reactions", idsAsJson(network, reactions)}});
    if (!undecided.empty()) solutions.back()["undecided"] = idsAsJson(network, undecided);
  }
  Graphs::writeJsonLine(out, Graphs::answerJson(outcome, std::move(solutions)));
}

std::vector<std::vector<std::string>> EssentialAnswer::table() const {
  std::vector<std::vector<std::string>> rows{{"id", "name", "type", "essential"}};
  for (const std::vector<int>* nodes : {&genes, &reactions, &undecided})
    for (const int node : *nodes)
      rows.push_back({std::string(network.id(node)), std::string(network.name(node)), typeName(network.type(node)),
                      nodes == &undecided ? "unknown" : "yes"});
  return rows;
}

Figure EssentialAnswer::figure(std::size_t) const {
  Figure::Panel panel{network, witness, {}, {}};
  Graphs::sortUnique(panel.nodes);
  for (const int node : panel.nodes) {
    if (std::binary_search(reactions.begin(), reactions.end(), network.forwardTwin(node))) panel.marked.push_back(node);
    for (const Graphs::Neighbour next : network.graph().out(node))
      if (std::binary_search(panel.nodes.begin(), panel.nodes.end(), next.node)) panel.edges.push_back(next.edge);
  }
  Graphs::sortUnique(panel.edges);
  Figure drawn;
  drawn.title = "One answer, with its essential reactions marked";
  drawn.panels.push_back(std::move(panel));
  return drawn;
}

}  // namespace Gecode
