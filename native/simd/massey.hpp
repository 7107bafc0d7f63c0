// The shortest recurrence common to several sequences (Berlekamp-Massey as extended by Feng and Tzeng), in
// eight lanes. With m sequences, about (1 + 1/m) * order terms determine it, against 2 * order with one.
//
// It needs no inverses, and all lanes take the same branches. A lane whose discrepancy is zero where the
// others lengthen the recurrence is unlucky, and is given up.
class Massey {
public:
    Massey(const Field& field, size_t sequences) : field_(field), tracks_(sequences), current_{field.one} {
        for (Track& track : tracks_) track.discrepancy = field.one;
    }

    // The recurrence has predicted several terms of every sequence. That is evidence; the proof comes later.
    bool settled() const { return quiet_ >= 3; }

    void append(size_t sequence, V term) { tracks_[sequence].terms.push_back(term); }

    void catch_up() {
        while (!settled() && seen_ < tracks_[0].terms.size()) {
            ++seen_, ++quiet_;
            for (Track& track : tracks_)
                if (seen_ > order()) correct(track);
        }
    }

    std::vector<i32> recurrence(size_t lane) const {
        const i64 p = Lanes(field_.p).at[lane];
        const i64 first = Lanes(current_[0]).at[lane];
        if (unlucky_[lane] || first == 0 || !settled()) return {};
        const i64 inverse = i64(power_mod(u64(first + p) % p, p - 2, p));
        std::vector<i32> result;
        for (const V& c : current_) result.push_back(i32((Lanes(c).at[lane] + p) * inverse % p));
        return result;
    }

private:
    // A sequence, and the recurrence that failed on it when the order last grew there.
    struct Track {
        std::vector<V> terms, failed;
        V discrepancy;
        size_t failed_at = 0, failed_order = 0;
    };

    size_t order() const { return current_.size() - 1; }

    void correct(Track& track) {
        const Field field = field_;
        const V discrepancy = field.dot(current_.data(), &track.terms[seen_ - 1], -1, current_.size());
        if (is_zero(discrepancy)) return;
        quiet_ = 0;
        const size_t lag = seen_ - track.failed_at, before = order();
        const size_t length = std::max(before, track.failed_order + lag) + 1;
        current_.resize(length);
        spare_.resize(length);
        const V scale = track.discrepancy;
        const V *from = current_.data(), *failed = track.failed.data();
        V* to = spare_.data();
        const size_t end = lag + track.failed.size();
        for (size_t i = 0; i < lag; ++i) to[i] = field.product(from[i], scale);
        for (size_t i = lag; i < end; ++i)
            to[i] = field.reduce(minus(times(from[i], scale), times(failed[i - lag], discrepancy)));
        for (size_t i = end; i < length; ++i) to[i] = field.product(from[i], scale);
        std::swap(current_, spare_);
        if (order() == before) return;
        std::swap(track.failed, spare_);
        track.failed.resize(before + 1);
        track.discrepancy = discrepancy, track.failed_at = seen_, track.failed_order = before;
        for (size_t l = 0; l < kLanes; ++l) unlucky_[l] |= Lanes(discrepancy).at[l] == 0;
    }

    Field field_;
    std::vector<Track> tracks_;
    std::vector<V> current_, spare_;
    size_t seen_ = 0, quiet_ = 0;
    bool unlucky_[kLanes] = {};
};
