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
    size_t bytes() const { return items_.capacity() * sizeof(T) + ends_.capacity() * 8 + slots_.size() * 8; }
    Key operator[](size_t id) const { return {items_.data() + ends_[id], ends_[id + 1] - ends_[id]}; }

    // The key's number, or -1.
    i32 find(Key key) const { return slots_[slot(key, hash(key))].id; }

    // Starts to load what find or add will need first.
    void prefetch(Key key) const { __builtin_prefetch(&slots_[hash(key) & (slots_.size() - 1)]); }

    i32 add(Key key) {
        const u32 tag = hash(key);
        Slot& place = slots_[slot(key, tag)];
        if (place.id >= 0) return place.id;
        const i32 id = i32(size());
        place = {id, tag};
        items_.insert(items_.end(), key.begin(), key.end());
        ends_.push_back(items_.size());
        if (2 * size() > slots_.size()) {
            std::vector<Slot> wider(4 * slots_.size());
            for (const Slot& old : slots_) {
                if (old.id < 0) continue;
                size_t at = old.tag & (wider.size() - 1);
                while (wider[at].id >= 0) at = (at + 1) & (wider.size() - 1);
                wider[at] = old;
            }
            slots_.swap(wider);
        }
        return id;
    }

    void clear() {
        slots_.assign(std::max<size_t>(64, slots_.size() / 4), Slot{});
        items_.clear();
        ends_.resize(1);
    }

private:
    struct Slot {
        i32 id = -1;
        u32 tag = 0;  // the key's hash, which spares a look at most other keys
    };

    static u32 hash(Key key) {
        u64 sum = 1;
        for (T item : key) sum = (sum + u64(item)) * 0x9E3779B97F4A7C15u;
        return u32(mix(sum));
    }

    // Keys are too short to pay for a call of memcmp.
    static bool same(Key a, Key b) {
        if (a.size() != b.size()) return false;
        for (size_t at = 0; at < a.size(); ++at)
            if (a[at] != b[at]) return false;
        return true;
    }

    size_t slot(Key key, u32 tag) const {
        const size_t mask = slots_.size() - 1;
        size_t at = tag & mask;
        while (slots_[at].id >= 0 && (slots_[at].tag != tag || !same(key, (*this)[slots_[at].id]))) at = (at + 1) & mask;
        return at;
    }

    std::vector<T> items_;
    std::vector<size_t> ends_{0};
    std::vector<Slot> slots_ = std::vector<Slot>(64);
};

}  // namespace sterngf
