// Draws one item's later lines, each with what every holding of the item would charge for it.
#pragma once

#include <vector>

#include "domsolve/nights/ahead/basket.hpp"

namespace domsolve::nights {

// Over all nights ahead.
struct ItemForecast {
  double lines = 0;
  double spread = 0;  // the squared relative error of that
};
ItemForecast forecast_item(const Outlook& outlook, ItemIndex item);

struct FutureLine {
  float units = 0;
  float lost = 0;              // the penalty if none of it ships
  bool divisible = false;      // between stores
  std::uint32_t only = kNone;  // the one holding that can serve it, at no charge; otherwise there are charges
};

// Holds scratch space, so each thread needs its own.
class ItemLines {
 public:
  ItemLines(const Outlook& outlook, const SharedBaskets& shared);

  // `work` may go on routing baskets of the item's own.
  void start(ItemIndex item, double work, Random& random);

  // Nothing for a sale at a store without the item. A line of tonight's gives its `units`, and otherwise they are 0.
  std::optional<FutureLine> draw(std::uint32_t third, float units, Random& random);
  // Of that line, by holding: for its package, and for each unit.
  [[nodiscard]] const float* package_charges() const { return package_.data(); }
  [[nodiscard]] const float* unit_charges() const { return unit_.data(); }

  // More than the nights ahead are at all likely to ask for.
  [[nodiscard]] float most_units() const { return most_units_; }
  [[nodiscard]] float mean_units() const { return mean_units_; }
  [[nodiscard]] float mean_lost_unit() const { return mean_lost_unit_; }

 private:
  // The lines of one product in one channel.
  struct Stream {
    Use use;
    const Channel* channel = nullptr;
    double share = 0;  // of the item's lines, with the streams before it
    float own_chance = 0;
    Range own;  // of own_destinations_, a third for each third of the nights
  };

  void add_own_baskets(Stream& stream, double work, Random& random);
  void measure(Random& random);
  const Stream& draw_stream(Random& random) const;
  static float draw_units(const Stream& stream, const Sales& sales, Random& random);
  void charge_other_parts(const Stream& stream, float units, std::uint32_t view);

  const Outlook& outlook_;
  const SharedBaskets& shared_;
  BasketRouter router_;
  ItemIndex item_ = 0;
  std::span<const Holding> holdings_;
  std::vector<Stream> streams_;
  std::vector<std::uint32_t> own_destinations_;
  std::vector<float> own_joining_;     // by basket, then holding
  std::vector<std::uint32_t> stores_;  // by holding, as the next three
  std::vector<float> own_unit_, package_, unit_;
  float most_units_ = 0;
  float mean_units_ = 0;
  float mean_lost_unit_ = 0;
};

}  // namespace domsolve::nights
