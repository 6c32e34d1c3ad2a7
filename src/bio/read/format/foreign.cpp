/// \file
/// Files that are not read, known well enough to say what they are.

#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/xml.hh"

namespace Gecode::Graphs {

namespace {

struct Foreign {
  /// In lower case, with a space after each; any one of them tells.
  std::string_view rootElements, extensions;
  /// How the text starts, in lower case, with a bar after each.
  std::string_view starts;
  const char* what;
};

constexpr Foreign foreignFormats[] = {
    {"gexf ", "gexf ", "", "GEXF; export the graph from Gephi or networkx as GraphML"},
    {"graph ", "xgmml ", "", "XGMML; export the network from Cytoscape as CX2 or GraphML"},
    {"rdf ", "owl biopax ", "",
     "RDF, such as BioPAX; download the pathway as SBML or SIF, or convert it with Paxtools"},
    {"sbgn ", "sbgn ", "", "SBGN-ML; convert the map to SBML, for example with Newt or MINERVA"},
    {"", "gpml ", "", "GPML; import it into Cytoscape as a network, and export that as CX2"},
    {"entryset ", "", "", "PSI-MI XML; download the interactions as PSI-MITAB"},
    {"", "gdf ", "nodedef>|", "GDF; export the graph from Gephi as GraphML"},
    {"", "mtx ", "%%matrixmarket|", "a Matrix Market file; remove the line of sizes, and give --format edges"},
    {"", "lgl ", "", "LGL; read it with igraph, and write it as GraphML or as an edge list"},
    {"", "tgf ", "", "the Trivial Graph Format; save the graph from yEd as GraphML"},
    {"", "metis ", "", "a METIS graph; write it as an edge list"},
    {"", "g6 s6 ", ">>graph6<<|>>sparse6<<|", "graph6; write it as an edge list, for example with networkx"},
    {"", "", "dl n=|dl n =|dl\nn=|dl\nn =|", "UCINET's DL; export the graph as Pajek or as an edge list"},
    {"", "tlp ", "(tlp |leda.graph|", "a graph of Tulip or LEDA; export it as GML"},
    {"", "bnet ", "targets, factors|targets,factors|", "a Boolean network of BoolNet; export it as SBML-qual"},
    {"", "ttl nt ", "@prefix|@base|<http|", "RDF; write its statements as a table of subject, predicate and object"},
    {"", "obo ", "format-version:|", "an OBO ontology; write its relations as an edge table"},
    {"", "gmt gmx ", "", "a list of gene sets (GMT); write one row for each set and gene"},
    {"", "nwk newick nex nexus ", "#nexus|((|", "a tree in Newick or NEXUS; write it as an edge list"},
    {"", "", "entry    |", "an entry of KEGG; download the map as KGML"},
    {"", "fasta fa faa fna fastq fq gff gff3 gtf vcf sam bed gb gbk ", ">|##gff|##fileformat|@hd\t|locus    |",
     "a file of sequences or their annotations, such as FASTA or GFF, and no network"},
    {"", "", "%pdf|", "a PDF document, and no network"}};

bool isListedIn(std::string_view list, char separator, std::string_view text, bool whole) {
  while (!list.empty())
    if (const std::string_view entry = takeUntil(list, separator); whole ? text == entry : startsWith(text, entry))
      return true;
  return false;
}

/// LGL has a line "# name" for a node, and below it each neighbour on a line, perhaps with a weight.
bool looksLikeLgl(const Source& source) {
  int heads = 0, neighbours = 0, count = 0;
  bool anyName = false;
  for (Lines lines(source.text); count < 100 && lines.next(); count++) {
    const std::string_view first = takeWord(lines.text), second = takeWord(lines.text);
    const bool isHead = first == "#" && !second.empty();
    if (!lines.text.empty() || (!isHead && (heads == 0 || (!second.empty() && !toNumber(second)) ||
                                            first.find_first_of(",;>") != std::string_view::npos)))
      return false;
    (isHead ? heads : neighbours)++;
    anyName |= !isHead && (second.empty() || !toInteger(first) || !toInteger(second));
  }
  return heads > 1 && anyName && neighbours > 0;
}

}  // namespace

void refuseForeignFormats(const Source& source) {
  const std::string_view text = trimmed(source.text);
  const bool isXml = startsWith(text, "<?xml") || startsWith(text, "<!") ||
                     (startsWith(text, "<") && !startsWith(text, "<http") && endsWith(text, ">") &&
                      (contains(text, "</") || contains(text, "/>")));
  const std::string_view root = isXml ? xmlRootName(text) : "";
  const std::string start = lowered(text.substr(0, 32));
  const std::string extension = root == "Pathway" ? "gpml" : looksLikeLgl(source) ? "lgl" : source.extension();
  for (const Foreign& format : foreignFormats)
    if (isListedIn(format.rootElements, ' ', lowered(root), true) ||
        isListedIn(format.extensions, ' ', extension, true) || isListedIn(format.starts, '|', start, false))
      source.fail(0, std::string("this is ") + format.what);
  if (isXml || (startsWith(text, "<") && extension == "xml"))
    source.fail(0, xmlRootName(text).empty() ? "this XML file has no root element"
                                             : "this is XML with the root element " + inQuotes(xmlRootName(text)) +
                                                   ", but neither SBML, KGML nor GraphML");
  if (extension == "xml") source.fail(1, "this is not XML; give --format if it is something else");
}

}  // namespace Gecode::Graphs
