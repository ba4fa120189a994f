#include "solver/support/strong_components.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

namespace hexane::solver {

StrongComponents strong_components(std::uint32_t node_count, const Edges& edges) {
  using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                                   boost::no_property, std::uint32_t, std::uint32_t>;
  StrongComponents components{0, std::vector<std::uint32_t>(node_count)};
  if (node_count > 0) {
    const Graph graph(boost::edges_are_unsorted_multi_pass, edges.begin(), edges.end(), node_count);
    components.count = boost::strong_components(
        graph,
        boost::make_iterator_property_map(components.of_node.begin(), get(boost::vertex_index, graph)));
  }
  return components;
}

}  // namespace hexane::solver
