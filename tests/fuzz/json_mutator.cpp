// Changing bytes seldom leaves valid JSON, so most mutations change its tree instead, and reach the code behind it.
#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <random>
#include <vector>

#include "domsolve/builder/batch_fields.hpp"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t max_size);

namespace domsolve {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::array kNumbers{0.0,  1.0,  2.0, 3.0, 5.0,   7.0, 12.0, 50.0, 0.5,  0.001, 2.75,
                              -1.0, 1e-4, 1e3, 1e6, 999.9, 1e9, -1e9, 1e12, 1e-9, -1e12};

constexpr std::array kFlags{"whole",       "enabled",       "forbid",     "ships_alone",
                            "residential", "round_nearest", "each_store", "forecast"};

class Mutator {
 public:
  Mutator(Json& root, unsigned seed) : random_(seed) { collect(root, Record::batch, "", 0); }

  void mutate() {
    const Node& node = pick(nodes_);
    Json& value = *node.value;
    if (one_in(40)) {
      value = Json(*pick(nodes_).value);
    } else if (value.is_array()) {
      mutate_list(value);
    } else if (value.is_object()) {
      mutate_object(value, node.record);
    } else if (value.is_number() && one_in(2)) {
      value = one_in(2) ? pick(kNumbers) : value.get<double>() + (one_in(2) ? 1 : -1);
    } else {
      value = value_for(node.key);
    }
  }

 private:
  struct Node {
    Json* value;
    Record record;
    std::string key;
  };

  void collect(Json& value, Record record, const std::string& key, int depth) {
    nodes_.push_back({&value, record, key});
    if (!value.is_structured() || depth == 8) return;
    for (auto child = value.begin(); child != value.end(); ++child) {
      const std::string& name = value.is_object() ? child.key() : key;
      collect(*child, record_under(record, find_key(record, name)).value_or(record), name, depth + 1);
    }
  }

  void mutate_list(Json& list) {
    if (list.empty()) return;
    const std::size_t index = random_() % list.size();
    if (one_in(3)) return list.erase(index);
    Json copy = list[index];
    if (copy.contains("id")) copy["id"] = std::to_string(random_() % 1000);
    list.push_back(std::move(copy));
  }

  void mutate_object(Json& object, Record record) {
    if (!object.empty() && one_in(3)) {
      object.erase(std::next(object.begin(), static_cast<std::ptrdiff_t>(random_() % object.size())));
      return;
    }
    const Key key = pick(keys_of(record));
    Json value = value_for(layout_of(record)[key]);
    object[std::string(key_name(key))] = std::move(value);
  }

  // Where one word has several shapes, the table says which it has here.
  Json value_for(const BatchField& field) {
    if (field.shape == Shape::list_of_records && field.version > 2) {
      Json entry = Json::object();
      for (const Key key : layout_of(field.inner).required.all())
        entry[std::string(key_name(key))] = value_for(layout_of(field.inner)[key]);
      return Json::array({entry});
    }
    if (field.shape != Shape::list_of_values) return value_for(std::string(key_name(field.key)));
    if (field.key == Key::stores) return value_for("allowed_stores");
    if (field.key == Key::zones) return Json::array({elsewhere("zone")});
    if (field.key == Key::services || field.key == Key::cartons || field.key == Key::methods)
      return Json::array({elsewhere("id")});
    return value_for(std::string(key_name(field.key)));
  }

  // Something that suits the key: often what it has elsewhere.
  Json value_for(const std::string& key) {
    if (key == "split") return pick(std::array{"none", "lines", "units"});
    if (std::ranges::count(kFlags, key) > 0) return one_in(2);
    if (key == "size_cm" || key == "outer_cm")
      return Json::array({1 + random_() % 60, 1 + random_() % 40, pick(kNumbers)});
    if (key == "day" || key == "horizon_days") return random_() % 4;
    if (key == "closed_days" || key == "idle_days") return Json::array({random_() % 4});
    if (key == "assigned_store") return elsewhere("store");
    if (key.ends_with("tags") || key == "groups") return Json::array({pick(std::array{"east", "gift", "bulky"})});
    if (key.ends_with("_stores")) return Json::array({elsewhere("store")});
    if (key == "lanes") return Json::array({{{"store", elsewhere("store")}, {"package_cost", pick(kNumbers)}}});
    Json other = elsewhere(key);
    return other.is_number() && one_in(2) ? Json(pick(kNumbers)) : other;
  }

  Json elsewhere(const std::string& key) {
    std::vector<const Json*> values;
    for (const Node& node : nodes_) {
      if (node.key == key) values.push_back(node.value);
    }
    return values.empty() ? Json(pick(kNumbers)) : *pick(values);
  }

  template <class Values>
  const typename Values::value_type& pick(const Values& values) {
    return values[random_() % values.size()];
  }
  bool one_in(unsigned times) { return random_() % times == 0; }

  std::mt19937 random_;
  std::vector<Node> nodes_;
};

}  // namespace
}  // namespace domsolve

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t max_size,
                                               unsigned seed) {
  if (seed % 3 == 0) return LLVMFuzzerMutate(data, size, max_size);
  domsolve::Json root = domsolve::Json::parse(data, data + size, nullptr, false);
  if (!root.is_object()) return LLVMFuzzerMutate(data, size, max_size);
  domsolve::Mutator(root, seed).mutate();
  const std::string text = root.dump();
  return text.size() > max_size ? LLVMFuzzerMutate(data, size, max_size)
                                : text.copy(reinterpret_cast<char*>(data), max_size);
}
