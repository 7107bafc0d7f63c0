// The functions of sterngf._core that work on a LinearSystem: conversions only.
#include <nanobind/stl/vector.h>

#include "interner.hpp"
#include "python.hpp"
#include "reduction.hpp"

namespace sterngf {
namespace {

nb::object useful(nb::handle system, const std::vector<i32>& outputs, const std::vector<i32>& starts) {
    const SystemBuffers matrix(system);
    std::vector<i32> kept = without_gil([&] { return useful_states(matrix.view, outputs, starts); });
    return hand_over(kept);
}

nb::tuple restrict_to(nb::handle system, nb::handle kept, i32 zero) {
    const SystemBuffers matrix(system);
    const Buffer<i32> states(kept);
    Matrix result = without_gil([&] { return restricted(matrix.view, states.items(), zero); });
    return hand_over(result);
}

// The table's places in the order of their first use, and the weights in that numbering.
nb::tuple first_uses(nb::handle system) {
    const SystemBuffers matrix(system);
    std::vector<i32> number(nb::len(nb::object(system.attr("table"))), -1);
    std::vector<i32> used;
    std::vector<i32> weights;
    weights.reserve(matrix.view.weights.size());
    for (const i32 weight : matrix.view.weights) {
        if (number[weight] < 0) {
            number[weight] = static_cast<i32>(used.size());
            used.push_back(weight);
        }
        weights.push_back(number[weight]);
    }
    return nb::make_tuple(hand_over(used), hand_over(weights));
}

nb::object refine_classes(nb::handle system, nb::handle prints, const std::vector<i32>& classes,
                          size_t jobs) {
    const SystemBuffers matrix(system);
    const Buffer<u64> words(prints);
    std::vector<i32> result =
        without_gil([&] { return refine(matrix.view, words.items(), classes, jobs, poller()); });
    return hand_over(result);
}

nb::object merge_classes(nb::handle system, nb::handle classes, nb::handle add) {
    const SystemBuffers matrix(system);
    const Buffer<i32> numbers(classes);
    const Adder adder = [add](const std::vector<std::vector<i32>>& lists) {
        const nb::gil_scoped_acquire held;
        return nb::cast<std::vector<i32>>(add(lists));
    };
    std::optional<Matrix> result =
        without_gil([&] { return merged(matrix.view, numbers.items(), adder, poller()); });
    return result ? nb::object(hand_over(*result)) : nb::none();
}

// The same for a table of words, which is given back with the sums. Throws Exceeded if one does not fit.
nb::object merge_words(nb::handle system, nb::handle classes, nb::handle words) {
    const SystemBuffers matrix(system);
    const Buffer<i32> numbers(classes);
    const Buffer<i64> given(words);
    Interner<i64> table;
    for (const i64& word : given.items()) {
        table.add({&word, 1});
    }
    if (table.size() != given.items().size()) {
        throw std::logic_error("a value is twice in the table");
    }
    const Adder adder = [&](const std::vector<std::vector<i32>>& lists) {
        std::vector<i32> sums;
        for (const std::vector<i32>& weights : lists) {
            i64 sum = 0;
            for (const i32 weight : weights) {
                if (__builtin_add_overflow(sum, given.items()[weight], &sum)) {
                    throw Exceeded("weights");
                }
            }
            sums.push_back(sum == 0 ? -1 : table.add({&sum, 1}));
        }
        return sums;
    };
    std::optional<Matrix> result =
        without_gil([&] { return merged(matrix.view, numbers.items(), adder, poller()); });
    if (!result) {
        return nb::none();
    }
    nb::list added;
    for (size_t id = given.items().size(); id < table.size(); ++id) {
        added.append(table[id][0]);
    }
    return nb::make_tuple(hand_over(*result), added);
}

}  // namespace

void bind_systems(nb::module_& module) {
    module.def("first_uses", first_uses);
    module.def("useful_states", useful);
    module.def("restricted", restrict_to);
    module.def("refine", refine_classes);
    module.def("merged", merge_classes);
    module.def("merged_words", merge_words);
}

}  // namespace sterngf
