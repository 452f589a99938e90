// The places of postcodes.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "domsolve/builder/id_table.hpp"
#include "domsolve/import/tables/table.hpp"
#include "domsolve/model/postcode.hpp"

namespace domsolve {

struct Coordinates {
  double lat = 0;
  double lon = 0;

  // It is what geocoders write for an address that they could not find.
  [[nodiscard]] bool is_nowhere() const { return lat == 0 && lon == 0; }
};

class Gazetteer {
 public:
  struct Found {
    Coordinates place;
    std::string prefix;  // that stood in for a code that is not listed; otherwise empty
  };

  // A code that is listed several times is at the mean of its places, and so is every prefix.
  void add(const Postcode& postcode, Coordinates place);
  // Of the sheet of postcodes, with its numbers settled. Throws InputError for impossible coordinates.
  void add(const Table& table);
  // The Census Bureau's ZIP code areas, in the file of Debian's weather-util-data.
  void add_zctas(std::istream& input);

  // Codes that were listed without a country count for any.
  [[nodiscard]] std::optional<Found> find(const Postcode& postcode) const;
  [[nodiscard]] const std::set<std::string>& countries() const { return countries_; }

 private:
  struct Mean {
    void add(Coordinates place);
    [[nodiscard]] Coordinates value() const;

    Coordinates sum;
    std::uint32_t count = 0;
  };
  struct Entry {
    Mean own;
    Mean within;
  };

  [[nodiscard]] std::optional<Coordinates> place_of(const std::string& key, Mean Entry::*mean) const;

  IdTable keys_;
  std::vector<Entry> entries_;
  std::set<std::string> countries_;
};

}  // namespace domsolve
