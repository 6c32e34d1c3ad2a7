#include "bio/read/format/kgml.hh"

#include <algorithm>
#include <filesystem>

#include "bio/read/format/formats.hh"
#include "bio/read/format/model.hh"

namespace Gecode::Graphs {

namespace {

using pugi::xml_node;
using Compounds = std::set<int>;
using Texts = std::set<std::string, std::less<>>;

int shared(const Compounds& some, const Compounds& known) {
  return std::count_if(some.begin(), some.end(), [&](int compound) { return known.count(compound) > 0; });
}

std::string referenceTo(std::string_view compound) {
  const std::string_view id = bareKeggId(compound);
  return (startsWith(id, "G")   ? "kegg.glycan:"
          : startsWith(id, "D") ? "kegg.drug:"
                                : "kegg.compound:") +
         std::string(id);
}

/// Gathers maps, and makes one network of them.
class KgmlMerger {
 public:
  void add(Source& source) {
    const KgmlMap map(source);
    title = attributeOf(map.xml.root(), "title");
    for (const xml_node entry : map.entries) {
      source.imply(wordCount(attributeOf(entry, "reaction")) * wordCount(attributeOf(entry, "name")));
      if (!map.lacks(entry)) readEnzymes(entry);
    }
    for (const xml_node reaction : childrenNamed(map.xml.root(), "reaction")) readReaction(map, reaction);
    geneNames.add(map);
    relations.add(map);
  }

  NetworkBuilder finish(Source& whole, bool isOneMap, const ReadOptions& options) {
    const std::string& file = whole.name;
    if (!isOneMap) title = file;
    const bool onlyRelations = reactionIds.size() == 0 && !relations.empty();
    NetworkBuilder builder = onlyRelations ? NetworkBuilder(options.directed.value_or(true), title)
                                           : startReactionNetwork(file, title, options);
    if (reactionIds.size() == 0 && relations.empty()) builder.warn(file + ": there are no reactions in it");
    for (int compound = 0; compound < compoundIds.size(); compound++) {
      builder.addAttribute(builder.addNode(compoundIds[compound], NodeType::Compound), Attribute::xref,
                           referenceTo(compoundIds[compound]));
    }
    for (const auto& [compound, id] : alternatives) builder.addAttribute(compound, Attribute::xref, referenceTo(id));
    for (int reaction = 0; reaction < reactionIds.size(); reaction++) addReaction(builder, reaction);
    for (int reaction = 0; reaction < reactionIds.size(); reaction++) addGenes(builder, reactionIds[reaction]);
    relations.giveTo(builder, geneNames, !options.directed, whole);
    return builder;
  }

 private:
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

  void readEnzymes(xml_node entry) {
    const std::string_view names = attributeOf(entry, "name");
    forEachWord(attributeOf(entry, "reaction"), [&](std::string_view reaction) {
      Enzymes& enzymes = enzymesOf[std::string(bareKeggId(reaction))];
      forEachWord(names, [&](std::string_view name) {
        if (startsWith(name, "ec:"))
          enzymes.ecNumbers.emplace(bareKeggId(name));
        else if (contains(name, ':') && !startsWith(name, "rn:") && !startsWith(name, "path:"))
          enzymes.genes.emplace(name);
      });
    });
  }

  Compounds side(const KgmlMap& map, xml_node reaction, std::string_view tag) {
    const XmlDocument& xml = map.xml;
    Compounds compounds;
    for (const xml_node participant : childrenNamed(reaction, tag)) {
      const auto entry = map.entryWithId.find(attributeOf(participant, "id"));
      const bool byEntry = attributeOf(participant, "name").empty() && entry != map.entryWithId.end();
      const std::string_view names = xml.required(byEntry ? entry->second : participant, "name");
      const std::vector<xml_node> others = childrenNamed(participant, "alt");
      map.source.imply(wordCount(names) * (1 + others.size()));
      forEachWord(names, [&](std::string_view name) {
        if (bareKeggId(name).empty()) xml.fail(participant, inQuotes(name) + " is not a compound's id");
        const int compound = compoundIds.intern(bareKeggId(name));
        compounds.insert(compound);
        for (const xml_node other : others) alternatives.emplace(compound, xml.required(other, "name"));
      });
    }
    return compounds;
  }

  void readReaction(const KgmlMap& map, xml_node element) {
    const XmlDocument& xml = map.xml;
    const Compounds substrates = side(map, element, "substrate"), products = side(map, element, "product");
    const std::string type = lowered(attributeOf(element, "type"));
    if (!isAmong(type, {"reversible", "irreversible", ""}))
      xml.fail(element, "the reaction's type is " + inQuotes(type) + ", which is neither reversible nor irreversible");
    forEachWord(xml.required(element, "name"), [&](std::string_view name) {
      map.source.imply(2 * (substrates.size() + products.size()));
      const std::size_t number = reactionIds.intern(bareKeggId(name));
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
      geneNames.nodeFor(builder, gene);
      rule.parts.push_back({GeneRule::Kind::Gene, gene, {}});
    }
    addCatalyses(builder, builder.nodeWithId(id), id, rule, 0);
  }

  std::string title;
  IdList compoundIds, reactionIds;
  std::vector<Reaction> reactions;
  std::unordered_map<std::string, Enzymes> enzymesOf;
  KgmlGeneNames geneNames;
  std::set<std::pair<int, std::string>> alternatives;
  KgmlRelations relations;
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
  return merger.finish(source, true, options);
}

NetworkBuilder readKgmlFolder(Source& folder, const ReadOptions& options) {
  KgmlMerger merger;
  int maps = 0;
  for (const std::filesystem::path& file : filesBelow(folder.name)) {
    const std::string extension = Source{file, "", {}}.extension();
    if (!isAmong(extension, {"xml", "kgml", "", "txt"})) continue;
    const bool mustBeXml = endsWith(extension, "ml");
    std::optional<Source> source;
    try {
      source = Source::load(file, options);
    } catch (const InputError&) {
      if (mustBeXml) throw;
      continue;
    }
    const std::string_view root = xmlRootName(source->text);
    if (root == "pathway" || (root.empty() && mustBeXml)) {
      merger.add(*source);
      maps++;
    } else if (mustBeXml) {
      source->warn(0, "this is not KGML, and is left out");
    } else {
      continue;
    }
    folder.warnings.insert(folder.warnings.end(), source->warnings.begin(), source->warnings.end());
  }
  if (maps == 0) folder.fail(0, "there are no KGML files in this folder");
  folder.kind = "a folder of " + counted(maps, "KEGG map");
  return merger.finish(folder, false, options);
}

}  // namespace Gecode::Graphs
