#pragma once

#include <sstream>
#include <string>

#include "domsolve/formats/batch_writer.hpp"
#include "support/batches.hpp"

namespace domsolve {

// The JSON of a small batch, with any of its parts replaced.
struct BatchText {
  std::string stores = R"({"id": "A"}, {"id": "B"})";
  std::string rates = "{}";
  std::string items;
  std::string inventory = R"({"store": "A", "item": "x", "quantity": 5})";
  std::string order = R"("id": "o")";  // the keys of the one order, but for its lines
  std::string lines = R"({"item": "x", "quantity": 1})";
  std::string more;  // further keys of the batch, each after a comma

  [[nodiscard]] std::string json() const {
    return R"({"stores": [)" + stores + R"(], "rates": [)" + rates + R"(], "items": [)" + items +
           R"(], "inventory": [)" + inventory + R"(], "orders": [{)" + order + R"(, "lines": [)" + lines + "]}]" +
           more + '}';
  }
};

inline Batch batch_with(const BatchText& text) { return batch_from(text.json()); }

inline std::string text_of(const Batch& batch) {
  std::ostringstream output;
  write_batch(output, batch);
  return output.str();
}

}  // namespace domsolve
