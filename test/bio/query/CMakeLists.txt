gecode_graph_add_folders()
