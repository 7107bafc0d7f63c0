// Numbers distinct short arrays 0, 1, 2, ... in order of arrival. Hits are compared in full, never by hash alone.
#pragma once

#include <algorithm>
#include <span>

#include "common.hpp"

namespace sterngf {

template <class T>
class Interner {
public:
    using Key = std::span<const T>;

    size_t size() const { return ends_.size() - 1; }
    size_t bytes() const { return items_.capacity() * sizeof(T) + ends_.capacity() * 8 + slots_.size() * 4; }
    Key operator[](size_t id) const { return {items_.data() + ends_[id], ends_[id + 1] - ends_[id]}; }

    // The key's number, or -1.
    i32 find(Key key) const { return slots_[slot(key)]; }

    i32 add(Key key) {
        const size_t at = slot(key);
        if (slots_[at] >= 0) return slots_[at];
        const i32 id = slots_[at] = i32(size());
        items_.insert(items_.end(), key.begin(), key.end());
        ends_.push_back(items_.size());
        if (2 * size() > slots_.size()) {
            slots_.assign(4 * slots_.size(), -1);
            for (size_t i = 0; i < size(); ++i) slots_[slot((*this)[i])] = i32(i);
        }
        return id;
    }

    void clear() {
        slots_.assign(std::max<size_t>(64, slots_.size() / 4), -1);
        items_.clear();
        ends_.resize(1);
    }

private:
    size_t slot(Key key) const {
        u64 hash = 1;
        for (T item : key) hash = (hash + u64(item)) * 0x9E3779B97F4A7C15u;
        const size_t mask = slots_.size() - 1;
        size_t at = mix(hash) & mask;
        while (slots_[at] >= 0 && !std::ranges::equal(key, (*this)[slots_[at]])) at = (at + 1) & mask;
        return at;
    }

    std::vector<T> items_;
    std::vector<size_t> ends_{0};
    std::vector<i32> slots_ = std::vector<i32>(64, -1);
};

}  // namespace sterngf
