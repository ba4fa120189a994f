#pragma once

#include <functional>
#include <stop_token>

#include "tools/printers/answer_printer.hpp"

namespace hexane::tools {

/// The JSON of one part, without its answer sets.
struct PartFile {
  std::string path;
  std::string solver;
  PartHeader header;
  /// Missing if the part was stopped before it had the shares.
  std::optional<std::string> shares;
  hex::Summary summary;
  bool is_interrupted = false;
  std::uint64_t witnesses = 0;
};

/// Passes each witness and forgets it. Gives no value if the file ends too early. Throws an `InputError` if
/// it is anything but the JSON of a part.
std::optional<PartFile> read_part_file(const std::string& path, const std::stop_token& stop,
                                       const std::function<void(Witness)>& on_witness = {});

}  // namespace hexane::tools
