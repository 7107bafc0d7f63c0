#include "sharing.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <queue>
#include <utility>

namespace sterngf {
namespace {

constexpr i64 kFormCost = 4;     // what a form costs the kernels, in terms
constexpr size_t kVisits = 160;  // uses of a form's columns that are looked at, to find similar forms
constexpr size_t kSimilar = 6;   // forms that are then compared with it in full
constexpr size_t kWidest = 64;   // terms in a shared sum: the bits of a mask

// The terms saved by a sum of this length.
i64 saving(size_t length, size_t users) {
    return static_cast<i64>(users * length) - static_cast<i64>(length + users) - kFormCost;
}

struct Use {
    u32 form;
    i32 factor;
};

struct Proposal {
    Form sum;
    std::vector<Use> users;

    i64 gain() const { return saving(sum.size(), users.size()); }
};

// The terms of one form that another has too, times top / bottom.
struct Match {
    u32 form;
    i32 top;
    i32 bottom;
    u64 mask;
};

class Search {
public:
    explicit Search(const std::vector<Form>& forms)
        : forms_(forms), uses_(forms.size()), scratch_(forms.size()) {
        for (u32 form = 0; form < forms.size(); ++form) {
            for (const Term& term : forms[form]) {
                uses_[term.column].push_back({form, term.factor});
            }
        }
    }

    // Large gains go first. The queue holds old estimates, so a form is put back if its gain has dropped far.
    std::vector<Form> run(const Poll& poll) {
        const size_t rows = forms_.size();
        std::priority_queue<std::pair<i64, u32>> queue;
        for (u32 form = 0; form < rows; ++form) {
            queue.emplace(forms_[form].size(), form);
        }
        while (!queue.empty()) {
            poll(forms_.size() - rows);
            const u32 form = queue.top().second;
            queue.pop();
            const Proposal proposal = propose(form);
            const i64 gain = proposal.gain();
            if (gain <= 0) {
                continue;
            }
            if (queue.empty() || 10 * gain >= 7 * queue.top().first) {
                queue.emplace(gain, forms_.size());
                extract(proposal);
            }
            queue.emplace(gain, form);
        }
        for (auto sum = static_cast<u32>(rows); sum < forms_.size(); ++sum) {
            if (saving(forms_[sum].size(), uses_[sum].size()) <= 0) {  // later sums have taken its place
                dissolve(sum);
            }
        }
        return std::move(forms_);
    }

private:
    Proposal propose(u32 form) {
        Proposal proposal;
        if (forms_[form].size() < 2) {
            return proposal;
        }
        take_rarest(form);
        find_similar(form);
        find_matches();
        i32 divisor = 0;
        for (u64 mask = best_mask(); mask != 0; mask &= mask - 1) {
            proposal.sum.push_back(own_[std::countr_zero(mask)]);
            divisor = std::gcd(divisor, proposal.sum.back().factor);
        }
        if (divisor == 0) {
            return proposal;
        }
        for (Term& term : proposal.sum) {
            term.factor /= divisor;
        }
        proposal.users = users_of(proposal.sum);
        return proposal;
    }

    // Fills own_ with the form's terms, the least used columns first: they say most about it.
    void take_rarest(u32 form) {
        const Form& terms = forms_[form];
        keys_.clear();
        for (size_t t = 0; t < terms.size(); ++t) {
            keys_.push_back(u64{uses_[terms[t].column].size()} << 32U | t);
        }
        keep_first(kWidest, std::less());
        std::ranges::sort(keys_);
        own_.clear();
        for (const u64 key : keys_) {
            own_.push_back(terms[static_cast<u32>(key)]);
        }
    }

    // Fills keys_ with the forms that are met most often among the uses of those columns.
    void find_similar(u32 form) {
        keys_.clear();
        for (size_t t = 0, visits = 0; t < own_.size() && visits < kVisits; ++t) {
            const std::vector<Use>& uses = uses_[own_[t].column];
            const size_t count = std::min(uses.size(), kVisits / 4);
            for (size_t u = 0; u < count; ++u) {
                if (++scratch_[uses[u].form] == 2 && uses[u].form != form) {
                    keys_.push_back(uses[u].form);
                }
                visited_.push_back(uses[u].form);
            }
            visits += count;
        }
        for (u64& key : keys_) {
            key |= static_cast<u64>(scratch_[key]) << 32U;
        }
        for (const u32 other : visited_) {
            scratch_[other] = 0;
        }
        visited_.clear();
        keep_first(kSimilar, std::greater());
    }

    template <class Order>
    void keep_first(size_t count, Order order) {
        if (keys_.size() > count) {
            std::ranges::nth_element(keys_, keys_.begin() + static_cast<std::ptrdiff_t>(count), order);
            keys_.resize(count);
        }
    }

    void find_matches() {
        for (size_t t = 0; t < own_.size(); ++t) {
            scratch_[own_[t].column] = static_cast<i32>(t + 1);
        }
        matches_.clear();
        for (const u64 key : keys_) {
            const size_t first = matches_.size();
            for (const Term& term : forms_[static_cast<u32>(key)]) {
                if (const u32 place = scratch_[term.column]; place != 0) {
                    note(first,
                         {static_cast<u32>(key), term.factor, own_[place - 1].factor, u64{1} << (place - 1)});
                }
            }
        }
        clear(own_);
    }

    // Joins the match to one with the same ratio, from `first` on.
    void note(size_t first, const Match& match) {
        for (size_t m = first; m < matches_.size(); ++m) {
            if (i64{matches_[m].top} * match.bottom == i64{match.top} * matches_[m].bottom) {
                matches_[m].mask |= match.mask;
                return;
            }
        }
        matches_.push_back(match);
    }

    // Takes one more user at a time, the one that keeps most terms, and stops where the saving was greatest.
    u64 best_mask() {
        u64 best = 0;
        i64 most = INT64_MIN;
        for (size_t users = 2;; ++users) {
            std::erase_if(matches_, [](const Match& match) { return (match.mask & (match.mask - 1)) == 0; });
            if (matches_.empty()) {
                return best;
            }
            const Match taken =
                std::ranges::max(matches_, {}, [](const Match& match) { return std::popcount(match.mask); });
            if (const i64 gain = saving(std::popcount(taken.mask), users); gain > most) {
                most = gain;
                best = taken.mask;
            }
            for (Match& match : matches_) {
                match.mask &= match.form == taken.form ? 0 : taken.mask;
            }
        }
    }

    // Every form that contains a multiple of the sum.
    std::vector<Use> users_of(const Form& sum) {
        std::vector<Use> users;
        for (const Use& use : uses_[sum[0].column]) {
            scratch_[use.form] = use.factor;
        }
        for (const Use& use : uses_[sum[1].column]) {
            if (i64{scratch_[use.form]} * sum[1].factor == i64{use.factor} * sum[0].factor) {
                users.push_back({use.form, use.factor / sum[1].factor});
            }
        }
        for (const Use& use : uses_[sum[0].column]) {
            scratch_[use.form] = 0;
        }
        mark(sum);
        std::erase_if(users, [&](const Use& user) {
            const auto agrees = [&](const Term& term) {
                return i64{scratch_[term.column]} * user.factor == term.factor;
            };
            return std::ranges::count_if(forms_[user.form], agrees) != std::ssize(sum);
        });
        clear(sum);
        return users;
    }

    void extract(const Proposal& proposal) {
        const auto number = static_cast<u32>(forms_.size());
        forms_.push_back(proposal.sum);
        uses_.push_back(proposal.users);
        scratch_.push_back(0);
        mark(proposal.sum);
        for (const Use& user : proposal.users) {
            std::erase_if(forms_[user.form], [&](const Term& term) { return scratch_[term.column] != 0; });
            forms_[user.form].push_back({number, user.factor});
        }
        clear(proposal.sum);
        for (const Use& user : proposal.users) {
            scratch_[user.form] = 1;
        }
        for (const Term& term : proposal.sum) {
            std::erase_if(uses_[term.column], [&](const Use& use) { return scratch_[use.form] != 0; });
            uses_[term.column].push_back({number, term.factor});
        }
        for (const Use& user : proposal.users) {
            scratch_[user.form] = 0;
        }
    }

    // Writes the sum out in its users, and leaves it empty.
    void dissolve(u32 sum) {
        for (const Term& term : forms_[sum]) {
            std::erase_if(uses_[term.column], [&](const Use& use) { return use.form == sum; });
        }
        for (const Use& user : uses_[sum]) {
            std::erase_if(forms_[user.form], [&](const Term& term) { return term.column == sum; });
            for (const Term& term : forms_[sum]) {
                forms_[user.form].push_back({term.column, term.factor * user.factor});
                uses_[term.column].push_back({user.form, term.factor * user.factor});
            }
        }
        forms_[sum].clear();
    }

    void mark(const Form& form) {
        for (const Term& term : form) {
            scratch_[term.column] = term.factor;
        }
    }

    void clear(const Form& form) {
        for (const Term& term : form) {
            scratch_[term.column] = 0;
        }
    }

    std::vector<Form> forms_;
    std::vector<std::vector<Use>> uses_;  // by column
    std::vector<i32> scratch_;            // by form or column; zero between calls
    std::vector<u32> visited_;
    std::vector<u64> keys_;  // something to sort by, above 32 bits of a number
    Form own_;
    std::vector<Match> matches_;
};

}  // namespace

bool multiplies_out(const std::vector<Form>& shared, const std::vector<Form>& forms) {
    std::vector<i32> missing(forms.size());
    for (size_t row = 0; row < forms.size(); ++row) {
        for (const Term& term : forms[row]) {
            missing[term.column] = term.factor;
        }
        size_t found = 0;
        for (Form pending = shared[row]; !pending.empty();) {
            const Term term = pending.back();
            pending.pop_back();
            if (term.column < forms.size()) {
                if (term.factor == 0 || std::exchange(missing[term.column], 0) != term.factor) {
                    return false;
                }
                ++found;
                continue;
            }
            for (Term inner : shared[term.column]) {
                if (__builtin_mul_overflow(inner.factor, term.factor, &inner.factor)) {
                    return false;
                }
                pending.push_back(inner);
            }
        }
        if (found != forms[row].size()) {
            return false;
        }
    }
    return true;
}

std::vector<Form> share_sums(const std::vector<Form>& forms, const Poll& poll) {
    std::vector<Form> shared = Search(forms).run(poll);
    if (!multiplies_out(shared, forms)) {
        throw std::logic_error("the shared sums do not give the matrix");
    }
    return shared;
}

}  // namespace sterngf
