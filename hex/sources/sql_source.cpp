#include "hex/sources/sql_source.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <map>
#include <optional>
#include <thread>

#include "grounder/tables/table.hpp"
#include "hex/sources/sqlite_library.hpp"

namespace hexane::hex {
namespace sql {

constexpr std::chrono::milliseconds kPause(10);
constexpr std::chrono::seconds kLongestWait(60);

int is_stop_requested(void* token) {
  return static_cast<std::stop_token*>(token)->stop_requested() ? 1 : 0;
}

/// Returns whether to try the lock again.
int wait_for_writer(void* token, int earlier_pauses) {
  if (is_stop_requested(token) != 0 || earlier_pauses * kPause >= kLongestWait) {
    return 0;
  }
  std::this_thread::sleep_for(kPause);
  return 1;
}

/// One file, in one transaction that lasts from the first query on. It can only read that file.
class Connection {
 public:
  Connection(const std::filesystem::path& path, std::stop_token& stop) : stop_(stop) {
    sqlite3* database = nullptr;
    // An absolute path is never taken for a URI or for ":memory:".
    const int status =
        sqlite_.open_v2(std::filesystem::absolute(path).c_str(), &database, SQLITE_OPEN_READONLY, nullptr);
    database_.reset(database);
    if (status != SQLITE_OK) {
      throw SourceError(fmt::format("cannot read '{}': {}", path.string(), sqlite_.errstr(status)));
    }
    constexpr int kStepsBetweenChecks = 10000;
    sqlite_.progress_handler(database, kStepsBetweenChecks, is_stop_requested, &stop);
    sqlite_.busy_handler(database, wait_for_writer, &stop);
    sqlite_.limit(database, SQLITE_LIMIT_ATTACHED, 0);
    require(sqlite_.exec(database, "BEGIN", nullptr, nullptr, nullptr) == SQLITE_OK);
  }

  sqlite3* get() const { return database_.get(); }

  void require(bool has_worked) const {
    if (has_worked) {
      return;
    }
    solver::throw_if_stopped(stop_);
    if (sqlite_.errcode(get()) == SQLITE_BUSY) {
      throw SourceError(
          fmt::format("the database is still locked after {} seconds; end the transaction that writes to it",
                      kLongestWait.count()));
    }
    throw SourceError(fmt::format("SQLite says: {}", sqlite_.errmsg(get())));
  }

 private:
  const SqliteLibrary& sqlite_ = SqliteLibrary::get();
  const std::stop_token& stop_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_{nullptr, sqlite_.close};
};

class PreparedQuery {
 public:
  PreparedQuery(const Connection& connection, const std::string& text, grounder::Context& context)
      : connection_(connection), context_(context), symbols_(context.symbols) {
    prepare(text);
  }

  void run(Tuple parameters, std::uint32_t arity, Answer& answer) {
    sqlite3_stmt* const statement = statement_.get();
    sqlite_.reset(statement);
    require_count("parameters", sqlite_.bind_parameter_count(statement), "inputs after it",
                  parameters.size());
    require_count("columns", sqlite_.column_count(statement), "outputs", arity);
    int position = 0;
    std::ranges::for_each(parameters, [&](Symbol parameter) { bind(++position, parameter); });
    std::vector<Symbol> row(arity);
    int status = SQLITE_OK;
    while ((status = sqlite_.step(statement)) == SQLITE_ROW) {
      context_.spend(1);
      for (std::uint32_t column = 0; column < arity; ++column) {
        row[column] = term_in(static_cast<int>(column));
      }
      answer.add(row);
    }
    context_.spend(1);
    require(status == SQLITE_DONE);
  }

 private:
  void require(bool has_worked) const { connection_.require(has_worked); }

  static void require_count(std::string_view theirs, int wanted, std::string_view ours, std::size_t given) {
    if (std::cmp_not_equal(wanted, given)) {
      throw SourceError(fmt::format("the query's {} ({}) and the atom's {} ({}) differ in number", theirs,
                                    wanted, ours, given));
    }
  }

  void prepare(const std::string& text) {
    const char* rest = text.c_str();
    const auto next_statement = [&] {
      sqlite3_stmt* statement = nullptr;
      require(sqlite_.prepare_v2(connection_.get(), rest, -1, &statement, &rest) == SQLITE_OK);
      return Statement(statement, sqlite_.finalize);
    };
    statement_ = next_statement();
    if (!statement_ || sqlite_.stmt_readonly(statement_.get()) == 0 ||
        sqlite_.column_count(statement_.get()) == 0 || next_statement()) {
      throw SourceError("the query must be one statement that only reads, such as SELECT");
    }
  }

  void bind(int position, Symbol parameter) {
    if (parameter.is_integer()) {
      require(sqlite_.bind_int64(statement_.get(), position, symbols_.value(parameter)) == SQLITE_OK);
      return;
    }
    const bool is_string = parameter.kind() == Symbol::Kind::kString;
    const std::string_view text =
        symbols_.text(is_string ? symbols_.name(parameter) : symbols_.intern(symbols_.to_string(parameter)));
    // Interned texts stay where they are, so SQLite needs no copy.
    require((!is_string && text == "null"
                 ? sqlite_.bind_null(statement_.get(), position)
                 : sqlite_.bind_text64(statement_.get(), position, text.data(), text.size(), nullptr,
                                       SQLITE_UTF8)) == SQLITE_OK);
  }

  Symbol term_in(int column) {
    sqlite3_stmt* const statement = statement_.get();
    const int type = sqlite_.column_type(statement, column);
    if (type == SQLITE_NULL) {
      return Symbol::constant(symbols_.intern("null"));
    }
    if (type == SQLITE_INTEGER) {
      return symbols_.integer(sqlite_.column_int64(statement, column));
    }
    if (type == SQLITE_TEXT) {
      const auto* text = reinterpret_cast<const char*>(sqlite_.column_text(statement, column));
      return Symbol::string(
          symbols_.intern({text, static_cast<std::size_t>(sqlite_.column_bytes(statement, column))}));
    }
    const std::string name = sqlite_.column_name(statement, column);
    if (type == SQLITE_BLOB) {
      throw SourceError(fmt::format("the column {0} has binary data; select hex({0})", name));
    }
    constexpr double kLargestExact = 0x1p53;
    const double value = sqlite_.column_double(statement, column);
    if (std::abs(value) > kLargestExact || std::trunc(value) != value) {
      throw SourceError(
          fmt::format("the column {0} has the value {1}, and ASP has only integers; scale it, as in "
                      "CAST(round({0} * 100) AS INTEGER)",
                      name, value));
    }
    return symbols_.integer(static_cast<std::int64_t>(value));
  }

  using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

  const SqliteLibrary& sqlite_ = SqliteLibrary::get();
  const Connection& connection_;
  grounder::Context& context_;
  grounder::SymbolTable& symbols_;
  Statement statement_{nullptr, sqlite_.finalize};
};

}  // namespace sql

using sql::Connection;
using sql::PreparedQuery;

struct SqlFiles::Open {
  struct LastQuery {
    /// The file and the text.
    std::pair<Symbol, Symbol> key;
    std::optional<PreparedQuery> prepared;
  };

  std::map<std::filesystem::path, Connection> connections;
  /// These must end before the connections.
  std::map<const Source*, LastQuery> queries;
};

class SqlFiles::SqlSource final : public Source {
 public:
  SqlSource(grounder::Location place, SqlFiles& files)
      : Source({.name = "sql", .inputs = {InputKind::kTerm, InputKind::kTerm}, .is_variadic = true}),
        place_(place),
        files_(files) {}

  void evaluate(const Query& query, Answer& answer) override {
    if (query.inputs[1].kind() != Symbol::Kind::kString) {
      throw SourceError("the second input must be a query in double quotes");
    }
    // A process may have only so many open files.
    constexpr std::size_t kMaxConnections = 200;
    if (!files_.open_ || files_.open_->connections.size() > kMaxConnections) {
      files_.open_ = std::make_unique<Open>();
    }
    files_.was_read_ = true;
    Open::LastQuery& last = files_.open_->queries[this];
    if (const std::pair key(query.inputs[0], query.inputs[1]); !last.prepared || key != last.key) {
      last.prepared.emplace(connection_to(key.first),
                            std::string(query.symbols.text(query.symbols.name(key.second))), files_.context_);
      last.key = key;
    }
    last.prepared->run(query.inputs.subspan(2), query.output_arity, answer);
  }

 private:
  const Connection& connection_to(Symbol name) {
    const std::filesystem::path path = grounder::path_beside(place_, name, files_.context_);
    std::error_code error;
    const std::filesystem::path canonical = std::filesystem::canonical(path, error);
    return files_.open_->connections.try_emplace(error ? path : canonical, path, files_.context_.stop)
        .first->second;
  }

  grounder::Location place_;
  SqlFiles& files_;
};

SqlFiles::SqlFiles(grounder::Context& context) : context_(context) {}

SqlFiles::~SqlFiles() = default;

std::unique_ptr<Source> SqlFiles::make_source(grounder::Location place) {
  return std::make_unique<SqlSource>(place, *this);
}

void SqlFiles::close() {
  open_.reset();
}

}  // namespace hexane::hex
