# Graphviz is not linked: its dot program is run when a picture is asked for.
if(GECODE_GRAPH_BIO)
  gecode_graph_library(draw gecodegraphdraw FOLDERS bio/write view/picture USES bio PRIVATE pugixml::pugixml)
endif()
