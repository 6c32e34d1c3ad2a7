#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <unordered_map>

#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/format/model.hh"
#include "bio/read/xml.hh"

namespace Gecode::Graphs {

namespace {

using pugi::xml_node;
using Compounds = std::set<int>;
using Texts = std::set<std::string, std::less<>>;

template <class Visit>
void forEachWord(std::string_view text, Visit visit) {
  for (std::string_view word = takeWord(text); !word.empty(); word = takeWord(text)) visit(word);
}

std::size_t wordCount(std::string_view text) { return 1 + std::count(text.begin(), text.end(), ' '); }

std::string_view bare(std::string_view name) { return afterLast(name, ':'); }

int shared(const Compounds& some, const Compounds& known) {
  return std::count_if(some.begin(), some.end(), [&](int compound) { return known.count(compound) > 0; });
}

/// The first of the names that an entry's box shows, which belongs to the first of its ids.
std::string_view shownName(xml_node entry) {
  std::string_view names = attributeOf(childNamed(entry, "graphics"), "name");
  const std::string_view name = takeUntil(names, ',');
  return endsWith(name, "...") ? name.substr(0, name.size() - 3) : name;
}

/// Gathers maps, and makes one network of them.
class KgmlMerger {
 public:
  void add(Source& source) {
    const XmlDocument xml(source, "pathway");
    title = attributeOf(xml.root(), "title");
    const std::vector<xml_node> entries = childrenNamed(xml.root(), "entry");
    std::unordered_map<std::string_view, xml_node> entryWithId;
    for (const xml_node entry : entries) {
      source.imply(wordCount(attributeOf(entry, "reaction")) * wordCount(attributeOf(entry, "name")));
      entryWithId.emplace(attributeOf(entry, "id"), entry);
      readEntry(entry);
    }
    for (const xml_node reaction : childrenNamed(xml.root(), "reaction"))
      readReaction(source, xml, reaction, entryWithId);
    if (reactionIds.size() == 0)
      for (const xml_node relation : childrenNamed(xml.root(), "relation"))
        readRelation(source, xml, relation, entryWithId);
  }

  NetworkBuilder finish(const std::string& file, bool isOneMap, const ReadOptions& options) {
    if (!isOneMap) title = file;
    if (reactionIds.size() == 0 && !relations.empty()) return signallingNetwork(options);
    NetworkBuilder builder = startReactionNetwork(file, title, options);
    if (reactionIds.size() == 0) builder.warn(file + ": there are no reactions in it");
    for (int compound = 0; compound < compoundIds.size(); compound++) {
      const std::string_view id = compoundIds[compound];
      builder.addNode(id, NodeType::Compound);
      const char* database = id[0] == 'G' ? "kegg.glycan:" : id[0] == 'D' ? "kegg.drug:" : "kegg.compound:";
      builder.addAttribute(compound, Attribute::xref, database + std::string(id));
    }
    for (const auto& [compound, id] : alternatives) builder.addAttribute(compound, Attribute::xref, id);
    for (int reaction = 0; reaction < reactionIds.size(); reaction++) addReaction(builder, reaction);
    for (int reaction = 0; reaction < reactionIds.size(); reaction++) addGenes(builder, reactionIds[reaction]);
    return builder;
  }

 private:
  using Entries = std::unordered_map<std::string_view, xml_node>;
  struct Sides {
    Compounds inputs, outputs;
    void add(const Compounds& moreInputs, const Compounds& moreOutputs) {
      inputs.insert(moreInputs.begin(), moreInputs.end());
      outputs.insert(moreOutputs.begin(), moreOutputs.end());
    }
  };
  /// Forward is the direction in which the reaction is first written.
  struct Reaction {
    Sides forward, backward;
    bool runsBackward = false;
    Texts maps;
  };
  struct Enzymes {
    Texts ecNumbers, genes;
  };
  struct Relation {
    std::vector<int> sources, targets;
    std::string kind;
  };

  void readEntry(xml_node entry) {
    std::string_view names = attributeOf(entry, "name");
    forEachWord(attributeOf(entry, "reaction"), [&](std::string_view reaction) {
      Enzymes& enzymes = enzymesOf[std::string(bare(reaction))];
      forEachWord(names, [&](std::string_view name) {
        if (startsWith(name, "ec:"))
          enzymes.ecNumbers.emplace(bare(name));
        else if (contains(name, ':') && !startsWith(name, "rn:") && !startsWith(name, "path:"))
          enzymes.genes.emplace(name);
      });
    });
    if (attributeOf(entry, "type") == "gene" && !shownName(entry).empty())
      geneNames.emplace(takeWord(names), shownName(entry));
  }

  Compounds side(Source& source, const XmlDocument& xml, xml_node reaction, std::string_view tag,
                 const Entries& entries) {
    Compounds compounds;
    for (const xml_node participant : childrenNamed(reaction, tag)) {
      const auto entry = entries.find(attributeOf(participant, "id"));
      const bool byEntry = attributeOf(participant, "name").empty() && entry != entries.end();
      const std::string_view names = xml.required(byEntry ? entry->second : participant, "name");
      const std::vector<xml_node> others = childrenNamed(participant, "alt");
      source.imply(wordCount(names) * (1 + others.size()));
      forEachWord(names, [&](std::string_view name) {
        if (bare(name).empty()) xml.fail(participant, inQuotes(name) + " is not a compound's id");
        const int compound = compoundIds.intern(bare(name));
        compounds.insert(compound);
        for (const xml_node other : others) alternatives.emplace(compound, xml.required(other, "name"));
      });
    }
    return compounds;
  }

  void readReaction(Source& source, const XmlDocument& xml, xml_node element, const Entries& entries) {
    const Compounds substrates = side(source, xml, element, "substrate", entries),
                    products = side(source, xml, element, "product", entries);
    const std::string type = lowered(attributeOf(element, "type"));
    if (!isAmong(type, {"reversible", "irreversible", ""}))
      xml.fail(element, "the reaction's type is " + inQuotes(type) + ", which is neither reversible nor irreversible");
    forEachWord(xml.required(element, "name"), [&](std::string_view name) {
      source.imply(2 * (substrates.size() + products.size()));
      const std::size_t number = reactionIds.intern(bare(name));
      if (number == reactions.size()) reactions.emplace_back();
      Reaction& reaction = reactions[number];
      const auto agreement = [&](const Compounds& left, const Compounds& right) {
        return shared(left, reaction.forward.inputs) + shared(right, reaction.forward.outputs) +
               shared(right, reaction.backward.inputs) + shared(left, reaction.backward.outputs);
      };
      const bool turned = agreement(products, substrates) > agreement(substrates, products);
      (turned ? reaction.backward : reaction.forward).add(substrates, products);
      if (type == "reversible") (turned ? reaction.forward : reaction.backward).add(products, substrates);
      reaction.runsBackward |= turned || type == "reversible";
      reaction.maps.emplace(attributeOf(xml.root(), "number"));
    });
  }

  /// The genes and compounds of one end of a relation; of a group, those of its components.
  std::vector<int> membersAt(Source& source, const XmlDocument& xml, xml_node relation, std::string_view end,
                             const Entries& entries) {
    const auto entryNamedBy = [&](xml_node element, std::string_view attribute) {
      const auto entry = entries.find(xml.required(element, attribute));
      if (entry == entries.end())
        xml.fail(element, "there is no entry with the id " + inQuotes(attributeOf(element, attribute)));
      return entry->second;
    };
    std::vector<xml_node> parts = {entryNamedBy(relation, end)};
    for (const xml_node component : childrenNamed(parts[0], "component"))
      parts.push_back(entryNamedBy(component, "id"));
    std::set<int> members;
    for (const xml_node part : parts) {
      source.imply(wordCount(attributeOf(part, "name")));
      const std::string_view type = attributeOf(part, "type");
      if (!isAmong(type, {"gene", "ortholog", "enzyme", "compound"})) continue;
      forEachWord(attributeOf(part, "name"), [&](std::string_view name) {
        members.insert(memberIds.intern(type == "compound" ? bare(name) : name));
        memberTypes.resize(memberIds.size(), type == "compound" ? NodeType::Compound : NodeType::Gene);
      });
    }
    return {members.begin(), members.end()};
  }

  void readRelation(Source& source, const XmlDocument& xml, xml_node relation, const Entries& entries) {
    const std::string_view type = attributeOf(relation, "type");
    if (!isAmong(type, {"PPrel", "GErel", "PCrel"})) return;
    std::string kind;
    for (const xml_node subtype : childrenNamed(relation, "subtype"))
      kind.append(kind.empty() ? "" : ", ").append(attributeOf(subtype, "name"));
    relations.push_back({membersAt(source, xml, relation, "entry1", entries),
                         membersAt(source, xml, relation, "entry2", entries), kind.empty() ? std::string(type) : kind});
    source.imply((relations.back().sources.size() + 1) * (relations.back().targets.size() + 1));
  }

  std::string_view nameOfGene(std::string_view id) const {
    const auto name = geneNames.find(id);
    return name == geneNames.end() ? std::string_view() : name->second;
  }

  NetworkBuilder signallingNetwork(const ReadOptions& options) const {
    NetworkBuilder builder(options.directed.value_or(true), title);
    for (int member = 0; member < memberIds.size(); member++)
      builder.addNode(memberIds[member], memberTypes[member], nameOfGene(memberIds[member]));
    std::set<std::tuple<int, int, std::string_view>> seen;
    for (const Relation& relation : relations)
      for (const int source : relation.sources)
        for (const int target : relation.targets)
          if (seen.emplace(source, target, relation.kind).second)
            builder.setEdgeAttribute(builder.addEdge(source, target), Attribute::label, relation.kind);
    return builder;
  }

  void addReaction(NetworkBuilder& builder, int number) {
    const auto participants = [](const Compounds& compounds) {
      std::vector<NetworkBuilder::Participant> list;
      for (const int compound : compounds) list.push_back({compound});
      return list;
    };
    const Reaction& reaction = reactions[number];
    const std::string id(reactionIds[number]);
    const int node = builder.addTransform(id, NodeType::Reaction, participants(reaction.forward.inputs),
                                          participants(reaction.forward.outputs));
    if (reaction.runsBackward)
      builder.addTwin(participants(reaction.backward.inputs), participants(reaction.backward.outputs));
    builder.addAttribute(node, Attribute::xref, "kegg.reaction:" + id);
    for (const std::string& map : reaction.maps)
      if (!map.empty()) builder.addAttribute(node, Attribute::pathway, map);
    for (const std::string& ec : enzymesOf[id].ecNumbers) builder.addAttribute(node, Attribute::ec, ec);
  }

  /// KGML does not tell isoenzymes from subunits, so each gene is an alternative of its own.
  void addGenes(NetworkBuilder& builder, std::string_view id) {
    GeneRule rule;
    for (const std::string& gene : enzymesOf[std::string(id)].genes) {
      if (builder.nodeWithId(gene) < 0)
        builder.addAttribute(builder.addNode(gene, NodeType::Gene, nameOfGene(gene)), Attribute::xref,
                             "kegg.genes:" + gene);
      rule.parts.push_back({GeneRule::Kind::Gene, gene, {}});
    }
    addCatalyses(builder, builder.nodeWithId(id), id, rule, 0);
  }

  std::string title;
  IdList compoundIds, reactionIds, memberIds;
  std::vector<Reaction> reactions;
  std::unordered_map<std::string, Enzymes> enzymesOf;
  std::map<std::string, std::string, std::less<>> geneNames;
  std::set<std::pair<int, std::string>> alternatives;
  std::vector<NodeType> memberTypes;
  std::vector<Relation> relations;
};

/// In the order of their paths, without hidden files and folders.
std::vector<std::filesystem::path> filesBelow(const std::string& folder) {
  std::vector<std::filesystem::path> files;
  try {
    for (std::filesystem::recursive_directory_iterator entry(folder), end; entry != end; ++entry)
      if (startsWith(entry->path().filename().native(), "."))
        entry.disable_recursion_pending();
      else if (entry->is_regular_file())
        files.push_back(entry->path());
  } catch (const std::filesystem::filesystem_error& error) {
    throw InputError(folder, 0, "cannot list the folder: " + error.code().message());
  }
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace

NetworkBuilder readKgml(Source& source, const ReadOptions& options) {
  KgmlMerger merger;
  merger.add(source);
  return merger.finish(source.name, true, options);
}

NetworkBuilder readKgmlFolder(const std::string& folder, const ReadOptions& options) {
  KgmlMerger merger;
  std::vector<std::string> warnings;
  int maps = 0;
  for (const std::filesystem::path& file : filesBelow(folder)) {
    const std::string extension = Source{file, "", {}}.extension();
    if (!isAmong(extension, {"xml", "kgml", ""})) continue;
    std::optional<Source> source;
    try {
      source = Source::load(file, options);
    } catch (const InputError&) {
      if (!extension.empty()) throw;
      continue;
    }
    const std::string_view root = xmlRootName(source->text);
    if (root == "pathway" || (root.empty() && !extension.empty())) {
      merger.add(*source);
      maps++;
    } else if (!extension.empty()) {
      source->warn(0, "this is not KGML, and is left out");
    }
    warnings.insert(warnings.end(), source->warnings.begin(), source->warnings.end());
  }
  if (maps == 0) throw InputError(folder, 0, "there are no KGML files in this folder");
  NetworkBuilder builder = merger.finish(folder, false, options);
  for (std::string& warning : warnings) builder.warn(std::move(warning));
  return builder;
}

}  // namespace Gecode::Graphs
