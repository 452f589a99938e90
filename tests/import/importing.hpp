#pragma once

#include <gmock/gmock.h>

#include <list>
#include <sstream>

#include "domsolve/formats/batch_writer.hpp"
#include "domsolve/import/import.hpp"

namespace domsolve {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

inline std::string json_of(const Batch& batch) {
  std::ostringstream out;
  write_batch(out, batch);
  return out.str();
}

// An import of files that are held as text. An empty one is not given, unless it is the orders.
class Importing : public testing::Test {
 protected:
  Importing() { request.today = WrittenDate("2026-12-21").day_first; }

  Batch batch() {
    ImportRequest whole = request;
    std::list<std::istringstream> streams;
    const auto add = [&](TableKind kind, const std::string& text, SourceFile file) {
      file.input = &streams.emplace_back(text);
      if (!text.empty() || kind == TableKind::orders) whole[kind].files.push_back(file);
    };
    add(TableKind::orders, orders, {.name = "o.csv"});
    add(TableKind::inventory, inventory, {.name = "i.csv"});
    add(TableKind::stores, stores, {.name = "s.csv"});
    add(TableKind::rates, rates, {.name = "r.csv"});
    add(TableKind::items, items, {.name = "w.csv"});
    for (const Extra& extra : extras) add(extra.kind, extra.text, {nullptr, "x.csv", "", extra.service, extra.store});
    account.clear();
    whole.on_account = [this](const std::string& line) { account.push_back(line); };
    return import_batch(whole);
  }

  std::vector<std::string> warnings() { return batch().warnings; }
  TableOptions& options(TableKind kind = TableKind::orders) { return request[kind].options; }

  Batch with_orders(const std::string& text) {
    orders = text;
    return batch();
  }

  std::string error() {
    try {
      batch();
    } catch (const InputError& refusal) {
      return refusal.what();
    }
    return "no error";
  }

  std::string error_of(const std::string& text) {
    orders = text;
    return error();
  }

  struct Extra {
    TableKind kind;
    std::string text, service, store;
  };

  std::string orders = "order,item,quantity\n1,mug,1\n";
  std::string inventory = "store,item,quantity\nA,café,5000\nB,mug,3\n";
  std::string stores = "id\nA\nB\n";
  std::string rates = "package_cost\n5\n";
  std::string items;
  std::vector<Extra> extras;
  ImportRequest request;
  std::vector<std::string> account;  // of the last batch
};

}  // namespace domsolve
