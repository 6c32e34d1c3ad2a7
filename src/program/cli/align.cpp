#include <charconv>
#include <filesystem>
#include <gecode/graph/bio/align.hh>
#include <iterator>
#include <limits>
#include <map>
#include <sstream>
#include <utility>

#include "program/cli/command.hh"

namespace Gecode::Graphs::Cli {
namespace {

std::vector<std::string> split(const std::string& text, const char* separators) {
  std::vector<std::string> pieces;
  for (std::size_t from = 0; from <= text.size(); from += pieces.back().size() + 1) {
    pieces.push_back(text.substr(from, text.find_first_of(separators, from) - from));
  }
  return pieces;
}

/// One reaction, whose name may have a comma or a plus, or else a list of them.
std::vector<int> findReactions(const Network& network, const std::string& text) {
  try {
    return {network.find(text)};
  } catch (const InputError&) {
    if (text.find_first_of(",+") == std::string::npos) throw;
  }
  std::vector<int> nodes;
  for (const std::string& name : split(text, ",+")) nodes.push_back(network.find(name));
  return nodes;
}

std::vector<double> parseNumbers(const std::string& option, const std::string& text) {
  std::vector<double> numbers;
  for (const std::string& piece : split(text, ",")) {
    const char* end = piece.data() + piece.size();
    const auto [stop, error] = std::from_chars(piece.data(), end, numbers.emplace_back());
    if (error != std::errc() || stop != end)
      throw InputError(
          std::string(option).append(" takes numbers with commas between them, not '").append(text).append("'"));
  }
  return numbers;
}

/// Two networks, and the mappings that are forced and forbidden between them.
struct Pair {
  Pair(Network one, Network other, const std::vector<std::string>& force, const std::vector<std::string>& forbid)
      : first(std::move(one)), second(std::move(other)) {
    for (const std::string& text : force) forced.push_back(parseMapping(text));
    for (const std::string& text : forbid) forbidden.push_back(parseMapping(text));
  }

  ReactionMapping parseMapping(const std::string& text) const {
    const std::vector<std::string> sides = split(text, "=");
    if (sides.size() != 2 || sides[0].empty() || sides[1].empty()) {
      throw InputError("'" + text + "' is no mapping; write A=B, or A1,A2=B for several reactions on one side");
    }
    return {findReactions(first, sides[0]), findReactions(second, sides[1])};
  }

  AlignmentAnswer align(AlignmentOptions options, const SearchSettings& settings) const {
    options.forced = forced;
    options.forbidden = forbidden;
    return Gecode::align(first, second, options, settings);
  }

  Network first, second;
  std::vector<ReactionMapping> forced, forbidden;
};

/// Reads each network once, however many rows name it.
std::vector<Pair> readPairs(const std::string& path, Session& session) {
  const Table table = readTable(path, {"first", "second"}, session.readOptions());
  if (table.rows.empty()) throw InputError(table.file, 0, "the table has no pairs");
  std::map<std::string, Network> networks;
  const auto network = [&](std::string_view cell) {
    if (cell.empty()) throw InputError("a pair needs two networks");
    const std::filesystem::path besideTable = std::filesystem::path(path).parent_path() / cell;
    std::error_code unreadable;
    const std::string file =
        std::filesystem::exists(besideTable, unreadable) ? besideTable.string() : std::string(cell);
    const auto known = networks.find(file);
    return known != networks.end() ? known->second : networks[file] = session.read(file);
  };
  std::vector<Pair> pairs;
  for (const Table::Row& row : table.rows) {
    const auto words = [&](const char* column) {
      std::istringstream cell{std::string(row.cell(table.column(column)))};
      return std::vector<std::string>(std::istream_iterator<std::string>(cell), {});
    };
    try {
      Network first = network(row.cell(table.column("first")));
      pairs.emplace_back(std::move(first), network(row.cell(table.column("second"))), words("force"), words("forbid"));
    } catch (const InputError& error) {
      throw InputError(table.file, row.line, error.what());
    }
  }
  return pairs;
}

class AlignCommand : public Command {
 public:
  void declare(Declarations& options) override {
    constexpr int many = std::numeric_limits<int>::max() - 1;
    options.optionalFiles(
        "FIRST SECOND...", files,
        "Reaction networks: files, or folders of KGML maps. Of three or more, give the distances and the common core");
    options.text("--pairs", "TABLE", pairs, "Align each row's networks, from the columns first and second");
    options.choice(
        "--method", {"improve", "campways", "exact"}, method,
        "improve (default): homology and conserved edges; campways: the heuristic; exact: most conserved edges");
    options.integer("-k,--largest-set", "N", k, 1, AlignmentOptions::largestK,
                    "The most reactions on one side of a mapping (3)");
    options.texts("--force", "A=B", force, "Include this mapping; A1,A2=B has two reactions on one side");
    options.texts("--forbid", "A=B", forbid, "Never have these reactions in one mapping");
    options.texts("--enzymes", "TABLE", enzymes, "EC numbers of reactions or genes, as in KEGG's link tables");
    options.text("--compound-similarity", "TABLE", compoundTable, "Rows of two compounds and a similarity from 0 to 1");
    options.text("--enzyme-similarity", "TABLE", enzymeTable, "Rows of two EC numbers and a similarity from 0 to 1");
    options.text("--homology-weights", "E,I,O", homologyWeights,
                 "The weights of enzymes, inputs and outputs (0.4,0.3,0.3)");
    options.choice("--intermediates", {"cancel", "keep"}, intermediates,
                   "Whether homology overlooks compounds passed on within a set (cancel for improve, else keep)");
    options.integer("--currency-degree", "N", currencyDegree, 1, many,
                    "The search ignores arcs through compounds of more reactions (20, if one has over 50)");
    options.integer("--k1", "N", k1, 1, many,
                    "The most partners of a set of the first network in the similarity graph (3)");
    options.integer("--k2", "N", k2, 1, many, "The same for the second network (3)");
    options.choice("--weighting", {"w1", "w2"}, weighting,
                   "Weigh pairs of mappings by homology and arcs (w1), or by size");
    options.real("--alpha", "X", alpha, 0, 1, "The share of homology in w1 (0.3)");
    options.text("--size-weights", "A1,A2,...", sizeWeights,
                 "The factors of w2 for each size of mapping (0.4,0.5,0.1)");
    options.real("--edge-weight", "X", edgeWeight, 0, 100, "For improve, what a conserved edge adds (0.25)");
    options.real("--mapping-cost", "X", mappingCost, 0, 1,
                 "For improve, what is taken off each mapping's homology (0.2)");
    options.real("--lump-cost", "X", lumpCost, 0, 1,
                 "For improve, what each further reaction of a mapping costs, or in a chain earns (0.02)");
    options.real("--same-id-bonus", "X", sameIdBonus, 0, 100, "For improve, what two reactions with one id add (1)");
    options.flag("--distances", distances, "Give the distances and the core for two networks too");
    options.exclusive({"--pairs", "--distances"});
    options.exclusive({"--pairs", "--force"});
    options.exclusive({"--pairs", "--forbid"});
  }

  void run(Session& session) override {
    if (pairs.empty() ? files.size() < 2 : !files.empty())
      throw InputError("align takes two networks or more, or --pairs and none");
    const AlignmentOptions options = alignmentOptions(session.readOptions());
    if (pairs.empty()) {
      if (session.shard()) throw InputError("one alignment cannot be cut into shards; a table of --pairs can");
      if (distances || files.size() > 2) return alignSeveral(session, options);
      Network first = session.read(files[0]);
      const Pair pair(std::move(first), session.read(files[1]), force, forbid);
      session.deliver(pair.align(options, session.settings()));
      return;
    }
    const std::vector<Pair> batch = readPairs(pairs, session);
    session.deliverBatch(batch.size(), [&](std::size_t index, const SearchSettings& settings) {
      return std::make_unique<AlignmentAnswer>(batch[index].align(options, settings));
    });
  }

 private:
  void alignSeveral(Session& session, const AlignmentOptions& options) const {
    if (!force.empty() || !forbid.empty())
      throw InputError("--force and --forbid are for one alignment of two networks");
    std::vector<Network> networks;
    networks.reserve(files.size());
    for (const std::string& file : files) networks.push_back(session.read(file));
    session.deliver(alignAll(networks, options, session.settings()));
  }

  AlignmentOptions alignmentOptions(const ReadOptions& reading) const {
    AlignmentOptions options;
    if (method == "campways") options.method = AlignmentOptions::Method::Campways;
    if (method == "exact") options.method = AlignmentOptions::Method::Exact;
    if (weighting == "w2") options.weighting = AlignmentOptions::Weighting::W2;
    if (!intermediates.empty()) options.cancelIntermediates = intermediates == "cancel";
    options.k = k.value_or(options.k);
    options.k1 = k1.value_or(options.k1);
    options.k2 = k2.value_or(options.k2);
    options.currencyDegree = currencyDegree;
    options.alpha = alpha.value_or(options.alpha);
    options.edgeWeight = edgeWeight.value_or(options.edgeWeight);
    options.mappingCost = mappingCost.value_or(options.mappingCost);
    options.lumpCost = lumpCost.value_or(options.lumpCost);
    options.sameIdBonus = sameIdBonus.value_or(options.sameIdBonus);
    if (!sizeWeights.empty()) options.sizeWeights = parseNumbers("--size-weights", sizeWeights);
    if (!homologyWeights.empty()) {
      const std::vector<double> weights = parseNumbers("--homology-weights", homologyWeights);
      if (weights.size() != 3) throw InputError("--homology-weights takes three numbers: enzymes, inputs and outputs");
      options.enzymeWeight = weights[0];
      options.inputWeight = weights[1];
      options.outputWeight = weights[2];
    }
    for (const std::string& table : enzymes) readEnzymeLinks(table, options.enzymes, reading);
    if (!compoundTable.empty()) options.compoundSimilarity = readSimilarityTable(compoundTable, reading);
    if (!enzymeTable.empty()) options.enzymeSimilarity = readSimilarityTable(enzymeTable, reading);
    return options;
  }

  std::vector<std::string> files, force, forbid, enzymes;
  std::string pairs, method, weighting, intermediates, compoundTable, enzymeTable, homologyWeights, sizeWeights;
  std::optional<int> k, k1, k2, currencyDegree;
  std::optional<double> alpha, edgeWeight, mappingCost, lumpCost, sameIdBonus;
  bool distances = false;
};

}  // namespace

std::unique_ptr<Command> alignCommand() { return std::make_unique<AlignCommand>(); }

}  // namespace Gecode::Graphs::Cli
