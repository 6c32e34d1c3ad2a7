#include <filesystem>
#include <gecode/graph/bio/read.hh>

#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/xml.hh"

namespace Gecode {

using namespace Graphs;

namespace {

struct Format {
  std::string_view name, description;
  NetworkBuilder (*read)(Source&, const ReadOptions&);
  /// Whether the content is of this format; null if it cannot tell.
  bool (*recognises)(const Source&);
  /// With a space before and after each.
  std::string_view extensions;
};

bool looksLikeJson(const Source& source) {
  const std::string_view text = trimmed(source.text);
  return startsWith(text, "{") &&
         (startsWith(trimmed(text.substr(1)), "\"") || startsWith(trimmed(text.substr(1)), "}"));
}

constexpr Format formats[] = {
    {"sbml", "SBML", readSbml, [](const Source& source) { return xmlRootName(source.text) == "sbml"; }, " sbml "},
    {"kgml", "a KEGG map", readKgml, [](const Source& source) { return xmlRootName(source.text) == "pathway"; },
     " kgml "},
    {"graphml", "GraphML", readGraphml, [](const Source& source) { return xmlRootName(source.text) == "graphml"; },
     " graphml "},
    {"cobra-json", "COBRA JSON", readCobraJson, looksLikeJson, " json "},
    {"dot", "DOT", readDot, looksLikeDot, " dot gv "},
    {"gml", "GML", readGml, looksLikeGml, " gml "},
    {"bionet", "bionet", readBionet, looksLikeBionet, " bionet "},
    {"dimacs", "DIMACS", readDimacs, looksLikeDimacs, " dimacs clq col "},
    {"stp", "STP", readStp, looksLikeStp, " stp "},
    {"hcp", "HCP", readHcp, looksLikeHcp, " hcp "},
    {"lad", "LAD", readLad, looksLikeLad, " lad "},
    {"directedlad", "LAD", readLad, nullptr, ""},
    {"vertexlabelledlad", "LAD", readLad, nullptr, ""},
    {"labelledlad", "LAD", readLad, nullptr, ""},
    {"sif", "SIF", readSif, looksLikeSif, " sif "},
    {"csv", "an edge table", readEdges, nullptr, ""},
    {"edges", "an edge table", readEdges, nullptr, ""}};

const Format& formatNamed(std::string_view name) {
  std::string known;
  for (const Format& format : formats) {
    if (format.name == name) return format;
    known.append(" ").append(format.name);
  }
  throw InputError("unknown format " + inQuotes(name) + "; the formats are" + known);
}

/// Refuses what would otherwise pass for an edge list.
void refuseOtherFormats(const Source& source) {
  const std::string_view text = trimmed(source.text);
  if (startsWith(text, "<?xml") || startsWith(text, "<!") || startsWith(text, "<html") ||
      (startsWith(text, "<") && source.extension() == "xml")) {
    const std::string_view root = xmlRootName(text);
    source.fail(0, root.empty() ? "this XML file has no root element"
                                : "this is XML with the root element " + inQuotes(root) +
                                      ", but neither SBML, KGML nor GraphML");
  }
  if (source.extension() == "xml") source.fail(1, "this is not XML; give --format if it is something else");
  if (startsWith(text, "%%MatrixMarket"))
    source.fail(0, "Matrix Market files are not read; remove the header and the line of sizes");
  for (const std::string_view start : {"*vertices", "*network"})
    if (equalsIgnoringCase(text.substr(0, start.size()), start))
      source.fail(0, "Pajek files are not read; export the graph as GraphML or GML");
  if (startsWith(text, "[") && endsWith(text, "]") && contains(text, "\":"))
    source.fail(0, "this JSON file is not a COBRA model");
}

const Format& formatOf(const Source& source, const ReadOptions& options) {
  if (!options.format.empty()) return formatNamed(options.format);
  for (const Format& format : formats) {
    const bool couldBeTable = format.name == "sif" || format.name == "lad";
    if (couldBeTable && (!options.columns.empty() || options.header)) continue;
    if (format.recognises && format.recognises(source)) return format;
  }
  const std::string extension = " " + source.extension() + " ";
  for (const Format& format : formats)
    if (contains(format.extensions, extension)) return format;
  refuseOtherFormats(source);
  return formatNamed("edges");
}

/// Passes on what the reader has to say about the source.
NetworkBuilder withFindings(NetworkBuilder builder, Source& source) {
  for (std::string& warning : source.warnings) builder.warn(std::move(warning));
  builder.addInterpretation(source.kind);
  builder.addInterpretation(builder.isDirected() ? "directed" : "undirected");
  for (const std::string& remark : source.remarks) builder.addInterpretation(remark);
  return builder;
}

NetworkBuilder readSource(Source source, const ReadOptions& options) {
  if (trimmed(source.text).empty()) source.fail(0, "the file is empty");
  const Format& format = formatOf(source, options);
  if (format.read != readEdges && (options.swapColumns || !options.columns.empty()))
    source.warn(0,
                "this is " + std::string(format.name) + ", not a table, so the choice of columns does not apply to it");
  source.kind = format.description;
  return withFindings(format.read(source, options), source);
}

/// Builds what `read` gives, and sees to it that every error names a file.
template <class Read>
Network finish(const std::string& name, const ReadOptions& options, Read read) {
  try {
    NetworkBuilder builder = read();
    if (!options.nodeTable.empty()) applyNodeTable(builder, options);
    return withMarkedTwins(builder.build());
  } catch (const InputError& error) {
    if (startsWith(error.what(), name) || (!options.nodeTable.empty() && startsWith(error.what(), options.nodeTable)))
      throw;
    throw InputError(name, 0, error.what());
  } catch (const std::bad_alloc&) {
    throw InputError(name, 0, "there is not enough memory to read it");
  }
}

}  // namespace

std::vector<std::string> formatNames() {
  std::vector<std::string> names;
  for (const Format& format : formats) names.emplace_back(format.name);
  return names;
}

Network readNetwork(const std::string& path, const ReadOptions& options) {
  return finish(path == "-" ? "standard input" : path, options, [&] {
    std::error_code ignored;
    if (path == "-" || !std::filesystem::is_directory(path, ignored))
      return readSource(Source::load(path, options), options);
    if (!options.format.empty() && options.format != "kgml")
      throw InputError(path, 0, "this is a folder, and only KGML files are merged");
    Source folder{path, "", {}};
    return withFindings(readKgmlFolder(folder, options), folder);
  });
}

Network parseNetwork(std::string_view content, const std::string& name, const ReadOptions& options) {
  return finish(name, options,
                [&] { return readSource(Source::decode(std::string(content), name, options), options); });
}

}  // namespace Gecode
