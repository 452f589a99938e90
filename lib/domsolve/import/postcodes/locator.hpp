// Finds the places of stores and orders from their postcodes, for both `import` and `prepare`.
#pragma once

#include <map>
#include <unordered_map>

#include "domsolve/import/postcodes/gazetteer.hpp"
#include "domsolve/import/tables/source.hpp"

namespace domsolve {

inline constexpr const char* kZctasPath = "/usr/share/weather-util/zctas.gz";

// Roughly: the mainland, Alaska, Hawaii and Puerto Rico.
bool may_be_in_us(Coordinates place);

class Locator {
 public:
  struct Answer {
    std::string lat, lon;  // as JSON numbers, or empty
  };

  // The file of US ZIP codes is read only once one is asked for.
  Locator(std::string zctas_path, Findings& findings) : zctas_path_(std::move(zctas_path)), findings_(findings) {}

  // Throws InputError, or adds to the faults.
  void read_table(const SourceFile& file, const TableOptions& options, const ReadContext& context);
  [[nodiscard]] bool has_table() const { return has_table_; }

  // Five digits are a postcode in many countries, so all stores and orders are to be shown before any is looked up.
  void show_store(std::string_view postcode, std::string_view country, std::optional<Coordinates> place);
  void show_order(std::string_view postcode, std::string_view country);

  // Warns of a postcode that is not found, at the place that `where` names. With none, it warns of nothing.
  const Answer& find(std::string_view postcode, std::string_view country, const std::function<std::string()>& where);
  // Of the postcodes that neither state their country nor show it by their form. Empty if nothing tells.
  const std::string& home_country();
  // As written, but with any lost zeros put back.
  std::string restored(std::string_view postcode, std::string_view country);

 private:
  enum class Outcome : std::uint8_t { found, by_prefix, not_listed, no_table, no_zctas };
  struct Result {
    Answer answer;
    Outcome outcome = Outcome::found;
    std::string prefix;
  };

  Postcode read(std::string_view postcode, std::string_view country);
  Result look_up(std::string_view written, std::string_view country);
  const Gazetteer* zctas();

  std::string zctas_path_;
  Findings& findings_;
  Gazetteer table_;
  bool has_table_ = false;
  std::optional<Gazetteer> zctas_;
  std::map<std::string, std::uint64_t, std::less<>> store_countries_, order_countries_;  // as written
  bool has_long_codes_ = false;  // of five digits or more, so that one of four digits has lost a zero
  bool store_in_us_ = false;
  bool store_elsewhere_ = false;
  std::optional<std::string> home_country_;
  std::unordered_map<std::string, Result> results_;
};

}  // namespace domsolve
