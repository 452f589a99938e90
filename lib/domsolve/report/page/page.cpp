#include "domsolve/report/page/page.hpp"

#include <zlib.h>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <new>
#include <ostream>

#include "domsolve/report/page/page_data.hpp"
#include "domsolve/report/page/page_files.hpp"

namespace domsolve {
namespace {

// Below this the orders stay plain, so that a text search of the file finds them.
constexpr std::size_t kMaxPlainBytes = 500'000;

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

void write_report(std::ostream& out, const Batch& batch, const Plan& plan, const Presentation& presentation) {
  begin_document(out, presentation.title.empty() ? "Fulfilment plan" : presentation.title, page_style());
  out << page_markup();
  write_document_data(out, "summary-data", summary_data(batch, plan));
  std::string orders = order_data(batch, plan);
  if (orders.size() > kMaxPlainBytes) orders = packed(orders);
  write_document_data(out, "order-data", orders);
  write_document_script(out, page_script(), presentation);
  end_document(out);
}

}  // namespace domsolve
