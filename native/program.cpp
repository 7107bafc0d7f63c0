#include "program.hpp"

#include <tuple>
#include <utility>

namespace sterngf {
namespace {

// Sums are sorted by shape within a window. A longer one has longer runs, and uses the cache worse.
constexpr size_t kWindow = 1500;
constexpr size_t kWindowTerms = 200000;
constexpr u32 kUnplaced = UINT32_MAX;

// The table's coefficients, with kSmallForm in place of any that are as large.
std::vector<i32> small_values(const System& system) {
    std::vector<i32> values;
    const Integers& table = system.coefficients;
    for (size_t k = 0; k < table.size(); ++k) {
        const std::uint16_t* words = &table.words[k * table.width];
        const size_t length = table.length(k);
        const i32 top = static_cast<std::int16_t>(words[length - 1]);
        const i32 value = length == 1 ? top : top * 65536 + words[0];
        values.push_back(length > 2 || value > kSmallForm || value < -kSmallForm ? kSmallForm : value);
    }
    return values;
}

bool in_border(const System& system, size_t entry) {
    return static_cast<size_t>(std::max(system.rows[entry], system.columns[entry])) == system.size;
}

// A form on its way into the code. Its terms are in their final order.
struct Sum {
    u32 level;  // above that of every sum in the window that it reads
    Shape shape;
    u32 number;
    Form terms;
};

// Forms and columns are numbered like slots, but each partial result has a number of its own.
class Compiler {
public:
    Compiler(const System& system, bool bordered)
        : system_(system), values_(small_values(system)), zero_(static_cast<u32>(system.size + 1)) {
        program_.slots = zero_ + 1;
        program_.places.assign(system.size, kUnplaced);
        partials_.resize(zero_ + 1);
        take_shared();
        const Buckets by_row(system.rows, system.size + 1);
        std::vector<size_t> entries;
        for (u32 row = 0; row < system.size + (bordered ? 1 : 0); ++row) {
            entries.clear();
            for (size_t at = by_row.first[row]; at < by_row.first[row + 1]; ++at) {
                if (in_border(system, by_row.order[at]) ? bordered : system.shared.empty()) {
                    entries.push_back(by_row.order[at]);
                }
            }
            add_row(row, entries);
            if (window_.size() >= kWindow || window_terms_ >= kWindowTerms) {
                flush();
            }
        }
        flush();
        for (u32 state = 0; state < system.size; ++state) {
            place(state);
        }
        for (const size_t at : row_targets_) {
            program_.code[at] = 8 * place(program_.code[at]);
        }
    }

    Program result() { return std::move(program_); }

private:
    struct Partial {
        Form waiting;  // its terms, until it enters a window
        u32 readers = 0;
        u32 level = 0;  // plus one, while it is in the window
        u32 slot = 0;
    };

    void take_shared() {
        partials_.resize(std::max(partials_.size(), system_.shared.size() + 2));
        const auto moved = [&](size_t number) { return number < system_.size ? number : number + 2; };
        for (size_t form = 0; form < system_.shared.size(); ++form) {
            for (const Term& term : system_.shared[form]) {
                partials_[moved(form)].waiting.push_back({static_cast<u32>(moved(term.column)), term.factor});
                ++partials_[moved(term.column)].readers;
            }
        }
    }

    // The row is what the shared sums give it, and these entries.
    void add_row(u32 row, const std::vector<size_t>& entries) {
        Form terms = std::move(partials_[row].waiting);
        Form more;
        for (const size_t e : entries) {
            more.push_back({static_cast<u32>(system_.columns[e]), values_[system_.entries[e]]});
        }
        if (total_size(terms) + total_size(more) >= kSmallForm) {
            more = last_link(entries);
            if (!terms.empty()) {
                more = {{partial(std::move(more)), 1}};
            }
        }
        terms.insert(terms.end(), more.begin(), more.end());
        add(row, std::move(terms));
    }

    // Horner's rule: a link is the entries' digits in one place, and the base times the link before it.
    Form last_link(const std::vector<size_t>& entries) {
        const int bits = 27 - static_cast<int>(std::bit_width(entries.size() + 1));
        if (bits < 2) {
            throw Exceeded("memory");
        }
        std::vector<Form> links(1);
        for (const size_t e : entries) {
            const std::vector<i32> digits = system_.coefficients.balanced(system_.entries[e], bits);
            links.resize(std::max(links.size(), digits.size()));
            for (size_t place = 0; place < digits.size(); ++place) {
                links[place].push_back({static_cast<u32>(system_.columns[e]), digits[place]});
            }
        }
        for (size_t place = links.size() - 1; place > 0; --place) {
            links[place - 1].push_back(
                {partial(std::move(links[place])), static_cast<i32>(1U << static_cast<u32>(bits))});
        }
        return std::move(links[0]);
    }

    // A partial result that is read once.
    u32 partial(Form terms) {
        const auto number = static_cast<u32>(partials_.size());
        partials_.push_back({{}, 1});
        add(number, std::move(terms));
        return number;
    }

    // Puts the form into the window, after any shared sums that it is the first to read.
    void add(u32 number, Form terms) {
        std::erase_if(terms, [](const Term& term) { return term.factor == 0; });
        u32 level = 0;
        for (const Term& term : terms) {
            if (term.column > zero_ && !partials_[term.column].waiting.empty()) {
                add(term.column, std::exchange(partials_[term.column].waiting, {}));
            }
            level = std::max(level, partials_[term.column].level);
        }
        const bool row = number < zero_;
        if (!row) {
            partials_[number].level = level + 1;
        }
        window_terms_ += terms.size();
        Sum& sum = window_.emplace_back(Sum{row ? UINT32_MAX : level, {}, number, {}});
        sum.shape.row = row;
        group(std::move(terms), sum);
    }

    void group(Form terms, Sum& sum) const {
        std::ranges::sort(terms, {}, &Term::factor);
        i64 weight = 0;
        for (size_t begin = 0; begin < terms.size(); begin = group_end(terms, begin)) {
            weight += std::abs(terms[begin].factor);
        }
        sum.shape.wide = weight > kNarrow;
        Form units;
        Form quads;
        Form pairs;
        Form singles;
        for (size_t at = 0; at < terms.size();) {
            const size_t length = group_end(terms, at) - at;
            const i32 factor = terms[at].factor;
            Form& grouped = length > 2 ? quads : (length == 2 ? pairs : singles);
            Form& list = factor == 1 && !sum.shape.wide ? units : grouped;
            std::copy_n(&terms[at], length, std::back_inserter(list));
            if (quads.size() % 4 != 0) {
                quads.push_back({zero_, factor});
            }
            at += length;
        }
        sum.shape.units = units.size();
        sum.shape.quads = quads.size() / 4;
        sum.shape.pairs = pairs.size() / 2;
        sum.shape.singles = singles.size();
        sum.terms.reserve(units.size() + quads.size() + pairs.size() + singles.size());
        for (const Form* list : {&units, &quads, &pairs, &singles}) {
            sum.terms.insert(sum.terms.end(), list->begin(), list->end());
        }
    }

    static size_t group_end(const Form& sorted, size_t begin) {
        size_t end = begin + 1;
        while (end < sorted.size() && end < begin + 4 && sorted[end].factor == sorted[begin].factor) {
            ++end;
        }
        return end;
    }

    void flush() {
        std::ranges::sort(window_, {},
                          [](const Sum& sum) { return std::tie(sum.level, sum.shape, sum.number); });
        for (const Sum& sum : window_) {
            if (program_.runs.empty() || program_.runs.back().shape != sum.shape) {
                program_.runs.push_back({sum.shape, 0});
            }
            ++program_.runs.back().sums;
            write(sum);
            partials_[sum.number].level = 0;
        }
        program_.sums += window_.size();
        window_.clear();
        window_terms_ = 0;
    }

    void write(const Sum& sum) {
        const Term* term = sum.terms.data();
        for (u32 unit = 0; unit < sum.shape.units; ++unit) {
            read(term++->column);
        }
        for (const auto& [groups, length] :
             {std::pair(sum.shape.quads, 4), {sum.shape.pairs, 2}, {sum.shape.singles, 1}}) {
            for (u32 done = 0; done < groups; ++done) {
                for (int t = 0; t < length; ++t) {
                    read(term++->column);
                }
                program_.code.push_back(static_cast<u32>(term[-1].factor));
            }
        }
        if (sum.shape.row) {
            row_targets_.push_back(program_.code.size());
            program_.code.push_back(sum.number);
            return;
        }
        if (free_.empty()) {
            free_.push_back(static_cast<u32>(program_.slots++));
        }
        partials_[sum.number].slot = free_.back();
        program_.code.push_back(8 * free_.back());
        free_.pop_back();
    }

    // After its last reader, a slot takes the next partial result, while it is still in the cache.
    void read(u32 column) {
        program_.code.push_back(8 * (column > zero_ ? partials_[column].slot : place(column)));
        if (column > zero_ && --partials_[column].readers == 0) {
            free_.push_back(partials_[column].slot);
        }
    }

    // The slot of a state, of the border, or of the zero.
    u32 place(u32 column) {
        if (column >= system_.size) {
            return column;
        }
        if (program_.places[column] == kUnplaced) {
            program_.places[column] = placed_++;
        }
        return program_.places[column];
    }

    const System& system_;
    const std::vector<i32> values_;
    const u32 zero_;
    std::vector<Partial> partials_;
    std::vector<Sum> window_;
    size_t window_terms_ = 0;
    std::vector<u32> free_;
    std::vector<size_t> row_targets_;  // in the code, where a row's number stands until all have their slots
    u32 placed_ = 0;
    Program program_;
};

}  // namespace

bool has_small_rows(const System& system) {
    if (!system.constant()) {
        return false;
    }
    const std::vector<i32> values = small_values(system);
    std::vector<i64> totals(system.size + 1);
    for (size_t e = 0; e < system.rows.size(); ++e) {
        totals[system.rows[e]] += in_border(system, e) ? 0 : std::abs(values[system.entries[e]]);
    }
    return std::ranges::max(totals) < kSmallForm;
}

std::vector<Form> small_rows(const System& system) {
    const std::vector<i32> values = small_values(system);
    std::vector<Form> rows(system.size);
    for (size_t e = 0; e < system.rows.size(); ++e) {
        if (!in_border(system, e) && values[system.entries[e]] != 0) {
            rows[system.rows[e]].push_back({static_cast<u32>(system.columns[e]), values[system.entries[e]]});
        }
    }
    return rows;
}

Program compile(const System& system, bool bordered) { return Compiler(system, bordered).result(); }

}  // namespace sterngf
