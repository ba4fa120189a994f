#include "tools/parts/part_file.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <filesystem>
#include <fstream>

namespace hexane::tools {
namespace {

using Json = nlohmann::json;

[[noreturn]] void refuse_part(const std::string& path, std::string_view why) {
  throw grounder::InputError({}, fmt::format("cannot merge '{}': {}", path, why));
}

Witness witness_of(const Json& json) {
  Witness witness{.costs = json.value("Costs", std::vector<solver::Weight>())};
  if (json.contains("Value")) {
    witness.symbols = json["Value"].get<std::vector<std::string>>();
    const auto atoms =
        std::find_if_not(witness.symbols->rbegin(), witness.symbols->rend(), [](const std::string& symbol) {
          return symbol.starts_with("__csp(") && symbol.ends_with(')') &&
                 symbol.find(',') != std::string::npos;
        });
    if (atoms != witness.symbols->rbegin()) {
      witness.assigned = atoms - witness.symbols->rbegin();
    }
  }
  return witness;
}

void read_results(const Json& json, PartFile& file) {
  if (!json.contains("Part")) {
    refuse_part(file.path, "it is not from a run with --part");
  }
  const Json& part = json["Part"];
  if (part.at("Version") != PartHeader::kVersion) {
    refuse_part(file.path, "it is in a later version of the format, which needs a later hexane");
  }
  file.header = {part.at("Number"),  part.at("Count"),   part.at("Program"),
                 part.at("Options"), part.at("OptMode"), part.at("EnumMode")};
  file.header.limit =
      part.contains("Limit") ? std::optional(part["Limit"].get<std::uint64_t>()) : std::nullopt;
  part.at("Bound").get_to(file.header.bound);
  if (file.header.number < 1 || file.header.number > file.header.count ||
      file.header.count > PartHeader::kMaxCount) {
    refuse_part(file.path, "its number is not that of a part");
  }
  json.at("Solver").get_to(file.solver);
  file.shares = json.contains("Shares") ? std::optional(json["Shares"].get<std::string>()) : std::nullopt;
  file.is_interrupted = json.contains("INTERRUPTED");
  const Json& models = json.at("Models");
  file.summary = {.models = models.at("Number"),
                  .optimal_models = models.value("Optimal", std::uint64_t{0}),
                  .is_exhausted = models.at("More") == "no",
                  .is_optimum_proved = models.value("Optimum", "") == "yes",
                  .costs = models.value("Costs", std::vector<solver::Weight>())};
  if (file.witnesses > file.summary.models + 1) {
    refuse_part(file.path, "it lists more answer sets than it counts");
  }
}

}  // namespace

std::optional<PartFile> read_part_file(const std::string& path, const std::stop_token& stop,
                                       const std::function<void(Witness)>& on_witness) {
  constexpr int kDepthOfWitness = 4;
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  std::ifstream stream(path, std::ios::binary);
  if (error || !stream) {
    refuse_part(path, std::filesystem::exists(path, error) ? "it must be a plain file, since it is read twice"
                                                           : "there is no such file");
  }
  PartFile file{path};
  bool is_in_call = false;
  bool is_in_witnesses = false;
  const auto take_witness = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    if (event == Json::parse_event_t::key && depth < kDepthOfWitness) {
      is_in_call = depth == 1 ? parsed == "Call" : is_in_call;
      is_in_witnesses = is_in_call && parsed == "Witnesses";
    }
    if (!is_in_witnesses || depth != kDepthOfWitness || event != Json::parse_event_t::object_end) {
      return true;
    }
    solver::throw_if_stopped(stop);
    ++file.witnesses;
    if (Witness witness = witness_of(parsed); on_witness) {
      on_witness(std::move(witness));
    }
    return false;
  };
  try {
    read_results(Json::parse(stream, take_witness), file);
  } catch (const Json::parse_error& mistake) {
    if (mistake.byte > size) {
      return std::nullopt;
    }
    refuse_part(path,
                fmt::format("it is not JSON at byte {}; run each part with --outf=2, into a file of its own",
                            mistake.byte));
  } catch (const Json::exception&) {
    refuse_part(path, "it lacks a key that every part has, or has a wrong value there");
  }
  return file;
}

}  // namespace hexane::tools
