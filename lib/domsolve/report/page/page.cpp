#include "domsolve/report/page/page.hpp"

#include <zlib.h>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <map>
#include <new>
#include <ostream>

#include "domsolve/report/page/page_data.hpp"
#include "domsolve/report/page/page_files.hpp"

namespace domsolve {
namespace {

// Below this the orders stay plain, so that a text search of the file finds them.
constexpr std::size_t kMaxPlainBytes = 500'000;

// Inside a script element only "<" can start anything, and in JSON it occurs only in strings.
std::string without_markup(std::string_view json) {
  std::string safe;
  for (const char letter : json) {
    if (letter == '<') {
      safe += "\\u003c";
    } else {
      safe += letter;
    }
  }
  return safe;
}

// Deflated, as a JSON string of base 64.
std::string packed(std::string_view text) {
  uLongf size = compressBound(text.size());
  std::vector<Bytef> bytes(size);
  constexpr int kLevel = 4;  // higher levels take several times as long for a few percent
  if (compress2(bytes.data(), &size, reinterpret_cast<const Bytef*>(text.data()), text.size(), kLevel) != Z_OK) {
    throw std::bad_alloc();
  }
  namespace iterators = boost::archive::iterators;
  using Base64 = iterators::base64_from_binary<iterators::transform_width<const Bytef*, 6, 8>>;
  return '"' + std::string(Base64(bytes.data()), Base64(bytes.data() + size)) + '"';
}

}  // namespace

void write_report(std::ostream& out, const Batch& batch, const Plan& plan) {
  const std::string summary = without_markup(summary_data(batch, plan));
  std::string orders = order_data(batch, plan);
  orders = orders.size() > kMaxPlainBytes ? packed(orders) : without_markup(orders);
  const std::map<std::string_view, std::string_view> parts{
      {"{{style}}", page_style()}, {"{{script}}", page_script()}, {"{{summary}}", summary}, {"{{orders}}", orders}};

  // One pass over the markup alone, so that an id that looks like a placeholder is left as it is.
  std::string_view rest = page_markup();
  for (std::size_t start = rest.find("{{"); start != std::string_view::npos; start = rest.find("{{")) {
    const std::size_t end = rest.find("}}", start) + 2;
    out << rest.substr(0, start) << parts.at(rest.substr(start, end - start));
    rest.remove_prefix(end);
  }
  out << rest;
}

}  // namespace domsolve
