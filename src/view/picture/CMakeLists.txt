# Graphviz is not linked: its dot program is run when a picture is asked for.
if(GECODE_GRAPH_BIO)
  gecode_graph_library(draw gecodegraphdraw FOLDERS view/picture USES bio)
endif()
