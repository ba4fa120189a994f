#include "tools/parts/part_header.hpp"

#include <boost/crc.hpp>
#include <fmt/format.h>

#include <array>

#include "tools/cli/session.hpp"

namespace hexane::tools {
namespace {

std::string checksum(const std::vector<std::string_view>& texts) {
  constexpr std::uint64_t kEcmaPolynomial = 0x42F0E1EBA9EA3693;
  boost::crc_optimal<64, kEcmaPolynomial, ~0ULL> crc;
  for (const std::string_view text : texts) {
    crc.process_bytes(text.data(), text.size());
    crc.process_byte(0);
  }
  return fmt::format("{:016x}", crc.checksum());
}

}  // namespace

std::optional<PartHeader> PartHeader::of(const SolveArguments& arguments, const Session& session) {
  const hex::Task& task = arguments.task;
  if (!task.part) {
    return std::nullopt;
  }
  PartHeader header{
      .number = task.part->number + 1,
      .count = task.part->count,
      .opt_mode = std::array{"opt", "optN", "enum", "ignore"}[static_cast<std::size_t>(task.optimisation)],
      .enum_mode = "auto",
      .limit = task.limit,
      .bound = task.cost_bound};
  if (task.consequences) {
    header.enum_mode = task.consequences == solver::Consequence::kBrave ? "brave" : "cautious";
  }
  std::vector<std::string_view> texts;
  for (std::uint32_t file = 0; file < session.context.files.count(); ++file) {
    texts.push_back(session.context.files.text(file));
  }
  header.program = checksum(texts);
  // Where the best answer sets are wanted, a bound only saves time.
  const bool bound_matters = task.optimisation == hex::Task::OptimisationMode::kEnumerate;
  header.options = checksum({fmt::format(
      "{} {} {} {} {} {} {} {} {} {}{}", header.opt_mode, header.enum_mode, task.limit.value_or(~0ULL),
      task.projects, static_cast<int>(task.projection), static_cast<int>(arguments.models),
      static_cast<int>(arguments.costs), arguments.hides_facts, fmt::join(arguments.filter, ","),
      bound_matters ? fmt::format("{}", fmt::join(task.cost_bound, ",")) : "", task.minimised_variable)});
  return header;
}

void PartHeader::print(JsonWriter& json) const {
  json.key("Part").begin_object(JsonWriter::Layout::kInline);
  json.key("Version").count(kVersion);
  json.key("Number").count(number);
  json.key("Count").count(count);
  json.key("Program").string(program);
  json.key("Options").string(options);
  json.key("OptMode").string(opt_mode);
  json.key("EnumMode").string(enum_mode);
  if (limit) {
    json.key("Limit").count(*limit);
  }
  json.key("Bound").begin_array(JsonWriter::Layout::kInline);
  std::ranges::for_each(bound, [&](std::int64_t cost) { json.integer(cost); });
  json.end();
  json.end();
}

}  // namespace hexane::tools
